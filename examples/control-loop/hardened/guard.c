#include "guard.h"

enum { TRAP_DATA_ACCESS = 0x09, WORDS_PER_TRAP = 4, SCRUB_WORDS_PER_FRAME = 256 };

#define RAM_START ((int *)0x40000000)
#define BRANCH_ALWAYS_ANNULLED 0x30800000

extern int __bss_end[];
extern int data_access_trap[];

/* In probe.S. A word that EDAC cannot correct reads as 0. */
int probe(const int *address);

/* The trap table is at the start of RAM, and the start-up code leaves this entry empty. */
void guard_init(void) {
    int *entry = RAM_START + TRAP_DATA_ACCESS * WORDS_PER_TRAP;
    *entry = BRANCH_ALWAYS_ANNULLED | (data_access_trap - entry);
    __asm__ volatile("flush %0" : : "r"(entry) : "memory");
}

void guard_write(guarded *value, int next) {
    value->a = value->b = value->c = next;
}

int guard_read(guarded *value) {
    int a = probe(&value->a), b = probe(&value->b), c = probe(&value->c);
    int majority = (a & b) | (a & c) | (b & c);
    if (a != b || a != c) guard_write(value, majority);
    return majority;
}

void guard_scrub(void) {
    /* Guarded too: one bad word here would otherwise stop the program. */
    static guarded position;
    const int *next = RAM_START + guard_read(&position);
    for (unsigned i = 0; i < SCRUB_WORDS_PER_FRAME; i++) {
        if (next >= __bss_end) next = RAM_START;
        probe(next++);
    }
    guard_write(&position, next - RAM_START);
}
