/* A PI speed controller for each wheel. Speeds are in 1/256 rpm. */

#ifndef WHEELS_H
#define WHEELS_H

enum { WHEELS = 4, UNITS_PER_RPM = 256 };

/* Each is a sum of magnitudes over the wheels. */
struct effort {
    unsigned error;
    unsigned torque;
};

/* Fills in the speed that each wheel should have in each frame, as an upload from the ground would. */
void wheels_plan_slew(void);

struct effort wheels_control(unsigned frame);
int wheels_speed(unsigned wheel);

#endif
