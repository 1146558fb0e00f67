/* Start-up time: does next to nothing. */
#include "board.h"

int main(void) {
  put_text("Hello, world\n");
  return 0;
}
