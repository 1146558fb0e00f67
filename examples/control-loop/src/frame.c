#include "frame.h"

#define REGISTER(address) (*(volatile unsigned *)(address))
#define TIMER1_RELOAD REGISTER(0x80000044)
#define TIMER1_CONTROL REGISTER(0x80000048)
#define INTERRUPT_PENDING REGISTER(0x80000094)
#define INTERRUPT_CLEAR REGISTER(0x8000009c)

enum {
    FRAME_MICROSECONDS = 1000,
    TIMER_ENABLE = 1 << 0,
    TIMER_REPEAT = 1 << 1,
    TIMER_LOAD = 1 << 2,
    TIMER1_INTERRUPT = 1 << 8,
};

void frame_start_clock(void) {
    TIMER1_RELOAD = FRAME_MICROSECONDS - 1;
    TIMER1_CONTROL = TIMER_ENABLE | TIMER_REPEAT | TIMER_LOAD;
}

void frame_wait(void) {
    while (!(INTERRUPT_PENDING & TIMER1_INTERRUPT)) {
    }
    INTERRUPT_CLEAR = TIMER1_INTERRUPT;

    /* Stands for the other tasks of a real computer. Alone, the loop would stay in the caches, which would hide
       most upsets in memory. */
    __asm__ volatile("flush %%g0" : : : "memory");
}
