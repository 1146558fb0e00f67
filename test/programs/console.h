/* Polled UART access and sleep, for programs that link with the workloads' start-up code. */
#include "board.h"

enum { UART1 = 0x70, UART2 = 0x80, UART3 = 0xe0 };
enum { UART_STATUS = 4, DATA_READY = 1, HOLDING_EMPTY = 4, POWER_DOWN = 0x18 };

static inline void send(int uart, int byte) {
  while (!(REG(uart + UART_STATUS) & HOLDING_EMPTY)) {}
  REG(uart) = byte;
}

static inline int receive(int uart) {
  while (!(REG(uart + UART_STATUS) & DATA_READY)) {}
  return REG(uart) & 0xff;
}

static inline void sleep_for_ever(void) {
  for (;;) {
    REG(POWER_DOWN) = 0;
    (void)REG(UART1 + UART_STATUS);
  }
}
