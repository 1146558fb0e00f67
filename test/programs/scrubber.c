/* Keeps a table for HOURS, asleep but for a tick every ten seconds, and then counts its wrong words.
   With SCRUB, each tick reads the table from memory, so that EDAC mends single errors before they pair up. */
#include "board.h"

enum { POWER_DOWN = 0x18, TIMER1_RELOAD = 0x44, TIMER1_CONTROL = 0x48, INTERRUPT_MASK = 0x90 };
enum { TIMER_ENABLE = 1, TIMER_REPEAT = 2, TIMER_LOAD = 4, TIMER1_INTERRUPT = 8, PSR_PIL = 0xf00 };
enum { PRESCALER_HZ = 1000000, TICK_SECONDS = 10, WORDS = 256 };

u32 table[WORDS];

static u32 load_past_cache(const u32 *address) {
  /* A load that traps is skipped, and leaves a value that no word of the table has. */
  u32 word = ~0u;
  __asm__ volatile("lda [%1] 0, %0" : "+r"(word) : "r"(address) : "memory");
  return word;
}

static u32 count_wrong_words(void) {
  u32 wrong = 0;
  for (u32 i = 0; i < WORDS; i++) wrong += load_past_cache(&table[i]) != i * i;
  return wrong;
}

int main(void) {
  u32 psr;
  for (u32 i = 0; i < WORDS; i++) table[i] = i * i;
  REG(TIMER1_RELOAD) = PRESCALER_HZ * TICK_SECONDS - 1;
  REG(TIMER1_CONTROL) = TIMER_ENABLE | TIMER_REPEAT | TIMER_LOAD;
  REG(INTERRUPT_MASK) = 1 << TIMER1_INTERRUPT;
  __asm__ volatile("rd %%psr, %0" : "=r"(psr));
  __asm__ volatile("wr %0, %%psr; nop; nop; nop" : : "r"(psr & ~PSR_PIL) : "memory", "cc");

  for (u32 tick = 0; tick < HOURS * 3600 / TICK_SECONDS; tick++) {
    REG(POWER_DOWN) = 0;
    (void)REG(INTERRUPT_MASK);
    if (SCRUB) count_wrong_words();
  }
  return count_wrong_words();
}
