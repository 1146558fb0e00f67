/* Idle time: sleeps in power-down between the ticks of a 100 Hz timer, for SCALE simulated seconds. */
#include "board.h"

enum { POWER_DOWN = 0x18, TIMER1_RELOAD = 0x44, TIMER1_CONTROL = 0x48, INTERRUPT_MASK = 0x90 };
enum { TIMER_ENABLE = 1, TIMER_REPEAT = 2, TIMER_LOAD = 4 };
enum { TIMER1_INTERRUPT = 8, PSR_PIL = 0xf00 };
/* A loaded program finds the prescaler at 1 MHz. */
enum { PRESCALER_HZ = 1000000, TICK_HZ = 100 };

static void allow_interrupts(void) {
  u32 psr;
  __asm__ volatile("rd %%psr, %0" : "=r"(psr));
  __asm__ volatile("wr %0, %%psr; nop; nop; nop" : : "r"(psr & ~PSR_PIL) : "memory", "cc");
}

int main(void) {
  REG(TIMER1_RELOAD) = PRESCALER_HZ / TICK_HZ - 1;
  REG(TIMER1_CONTROL) = TIMER_ENABLE | TIMER_REPEAT | TIMER_LOAD;
  REG(INTERRUPT_MASK) = 1 << TIMER1_INTERRUPT;
  allow_interrupts();
  while (trap_log.count < TICK_HZ * SCALE) {
    REG(POWER_DOWN) = 0;
    (void)REG(INTERRUPT_MASK); /* the processor stops at its next access to the bus */
  }
  report("sleeper", trap_log.count);
  return 0;
}
