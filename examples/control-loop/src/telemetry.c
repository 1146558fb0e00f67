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
    if ((frame + 1) % FRAMES_PER_STATUS != 0) return;
    send_field("frame ", frame + 1);
    uart_write(" rpm");
    for (unsigned wheel = 0; wheel < WHEELS; wheel++) send_field(" ", wheels_speed(wheel) / UNITS_PER_RPM);
    uart_write("\n");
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
