/* The loop's clock: a frame every millisecond. */

#ifndef FRAME_H
#define FRAME_H

enum { FRAMES = 128 };

void frame_start_clock(void);

/* Returns when the next frame begins, with empty caches. */
void frame_wait(void);

#endif
