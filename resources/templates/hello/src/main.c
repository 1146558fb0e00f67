/* Press F5 to build this program and run it on the simulated BM3803MG. */

#include "uart.h"

static unsigned fibonacci(unsigned n) {
    return n < 2 ? n : fibonacci(n - 1) + fibonacci(n - 2);
}

int main(void) {
    uart_write("Hello from the BM3803MG!\n");

    uart_write("fibonacci(20) = ");
    uart_write_decimal(fibonacci(20));
    uart_write("\n");

    /* To read what you type in the terminal, call uart_read_char(). */
    return 0;
}
