/* Drives four reaction wheels through a slew, at 1 kHz. With HARDENED defined it also scrubs and votes. */

#include "frame.h"
#include "guard.h"
#include "telemetry.h"
#include "wheels.h"

int main(void) {
    guard_init();
    wheels_plan_slew();
    frame_start_clock();

    for (unsigned frame = 0; frame < FRAMES; frame++) {
        frame_wait();
        telemetry_record(frame, wheels_control(frame));
        guard_scrub();
    }
    telemetry_send_history();
    return 0;
}
