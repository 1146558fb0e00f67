#include "telemetry.h"

#include "frame.h"
#include "uart.h"

enum { FRAMES_PER_STATUS = 32 };

/* It steers nothing, so no build keeps three copies of it. */
static struct effort history[FRAMES];

static void send_field(const char *name, unsigned value) {
    uart_write(name);
    uart_write_decimal(value);
}

void telemetry_record(unsigned frame, struct effort effort) {
    history[frame] = effort;

    /* A whole line would overrun a frame, so the last frames of each period send one field each. */
    int wheel = frame % FRAMES_PER_STATUS - (FRAMES_PER_STATUS - WHEELS);
    if (wheel < 0) return;
    send_field(wheel == 0 ? "rpm " : " ", wheels_speed(wheel) / UNITS_PER_RPM);
    if (wheel == WHEELS - 1) uart_write("\n");
}

void telemetry_send_history(void) {
    struct effort total = {0, 0};
    for (unsigned frame = 0; frame < FRAMES; frame++) {
        total.error += history[frame].error;
        total.torque += history[frame].torque;
    }
    send_field("error ", total.error);
    send_field(" torque ", total.torque);
    uart_write("\n");
}
