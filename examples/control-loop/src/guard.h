/* Voting and scrubbing. Without HARDENED, a guarded value is a plain one and nothing is scrubbed. */

#ifndef GUARD_H
#define GUARD_H

#ifdef HARDENED

/* Three copies. Zeros, as in .bss, are a good value. */
typedef struct {
    int a, b, c;
} guarded;

void guard_init(void);

/* The majority of the copies, which are mended if they differ. */
int guard_read(guarded *value);
void guard_write(guarded *value, int next);

/* Reads the next stretch of the program's memory, so that EDAC mends one bad bit before a second joins it. */
void guard_scrub(void);

#else

typedef int guarded;

static inline void guard_init(void) {}
static inline int guard_read(guarded *value) { return *value; }
static inline void guard_write(guarded *value, int next) { *value = next; }
static inline void guard_scrub(void) {}

#endif

#endif
