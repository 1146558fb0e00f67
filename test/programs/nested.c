/* Three calls deep, with a little of everything that a debugger looks at. */
#include "board.h"

int total;
struct { char first, second, third, fourth; } bytes __attribute__((aligned(4)));
int table[4] = {10, 20, 30, 40};
volatile int spins;

int depth(int n) { return n ? 1 + depth(n - 1) : 0; }

int inner(int c) {
  total += c; /* in inner */
  return total;
}

int middle(int b) {
  int result = inner(b + 1); /* in middle */
  return result + b;
}

int outer(int a) {
  register int kept = a * 100;
  return middle(a + 1) + kept; /* in outer */
}

int main(void) {
  put_text("begin\n"); /* first line */
  int sum = outer(1); /* second line */
  bytes.first = 1; /* third line */
  bytes.third = 3;
  for (int i = 0; i < 4; i++)
    total += table[i]; /* in the loop */
  if (spins) put_text("spinning\n");
  while (spins) {}
  put_text("end\n"); /* last line */
  return sum;
}
