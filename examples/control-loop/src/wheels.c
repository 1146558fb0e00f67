#include "wheels.h"

#include "frame.h"
#include "guard.h"

enum {
    BIAS_SPEED = 1000 * UNITS_PER_RPM,
    MOST_TORQUE = 8 * UNITS_PER_RPM, /* as a change of speed in one frame */
    MOST_INTEGRAL = 64 * UNITS_PER_RPM,
    PROPORTIONAL_DIVISOR = 2,
    INTEGRAL_DIVISOR = 8,
    FRICTION_DIVISOR = 1024,
};

static guarded profile[FRAMES][WHEELS];
static guarded integral[WHEELS];
static guarded speed[WHEELS];

static int clamp(int value, int limit) {
    return value > limit ? limit : value < -limit ? -limit : value;
}

static unsigned magnitude(int value) {
    return value < 0 ? -value : value;
}

/* Stands in for the motor and its tachometer. */
static void spin(unsigned wheel, int torque) {
    int now = wheels_speed(wheel);
    guard_write(&speed[wheel], now + torque - now / FRICTION_DIVISOR);
}

void wheels_plan_slew(void) {
    static const int acceleration[WHEELS] = {900, -600, 450, -750};
    for (unsigned wheel = 0; wheel < WHEELS; wheel++) {
        guard_write(&speed[wheel], BIAS_SPEED);
        for (int frame = 0; frame < FRAMES; frame++) {
            int ramp = frame < FRAMES / 2 ? frame : FRAMES - 1 - frame;
            guard_write(&profile[frame][wheel], BIAS_SPEED + ramp * acceleration[wheel]);
        }
    }
}

struct effort wheels_control(unsigned frame) {
    struct effort effort = {0, 0};
    for (unsigned wheel = 0; wheel < WHEELS; wheel++) {
        int error = guard_read(&profile[frame][wheel]) - wheels_speed(wheel);
        int sum = clamp(guard_read(&integral[wheel]) + error, MOST_INTEGRAL);
        int torque = clamp(error / PROPORTIONAL_DIVISOR + sum / INTEGRAL_DIVISOR, MOST_TORQUE);
        guard_write(&integral[wheel], sum);
        spin(wheel, torque);
        effort.error += magnitude(error);
        effort.torque += magnitude(torque);
    }
    return effort;
}

int wheels_speed(unsigned wheel) {
    return guard_read(&speed[wheel]);
}
