/* What the ground sees, on UART1: the speeds now and then, and a digest of every frame at the end. */

#ifndef TELEMETRY_H
#define TELEMETRY_H

#include "wheels.h"

void telemetry_record(unsigned frame, struct effort effort);
void telemetry_send_history(void);

#endif
