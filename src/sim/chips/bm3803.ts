import { AHB_STATUS_REGISTERS } from '../devices/ahb-status';
import { GPIO_REGISTERS } from '../devices/gpio';
import { INTERRUPT_REGISTERS } from '../devices/interrupt-controller';
import { systemRegisters } from '../devices/system';
import { timerRegisters } from '../devices/timers';
import { UART_REGISTERS } from '../devices/uart';
import { CACHE_CONTROL_REGISTERS } from '../memory/cache-control';
import { CACHE_TEST_REGISTERS } from '../memory/cache-test';
import { edacRegisters } from '../memory/edac-control';
import { memoryRegisters } from '../memory/memory-registers';
import { WRITE_PROTECTION_REGISTERS } from '../memory/write-protection';
import { BM3803_ASSUMPTIONS } from './assumptions';
import type { Chip } from './chip';

/** From the user manual, version 2.4.2: chapter 9 and appendix A. */
export const BM3803: Chip = {
  name: 'BM3803MG',
  psrIdentity: 0xb3,
  hasRegisterEdac: true,
  hasPci: true,
  blocks: {
    memory: {
      name: 'MCTRL',
      base: 0x80000000,
      registers: memoryRegisters({
        promRead: [4, 0],
        promWrite: [16, 12],
        sramRead: [3, 0],
        sramWrite: [18, 15],
        reset: [0x00f1f01f, 0x0007800f],
      }),
    },
    ahbStatus: { name: 'AHB', base: 0x8000000c, registers: AHB_STATUS_REGISTERS, interrupt: 1 },
    cacheControl: { name: 'CACHE', base: 0x80000014, registers: CACHE_CONTROL_REGISTERS },
    system: { name: 'SYSTEM', base: 0x80000000, registers: systemRegisters(0x7277bbdd) },
    writeProtection: { name: 'WPROT', base: 0x8000001c, registers: WRITE_PROTECTION_REGISTERS },
    timers: {
      name: 'TIMERS',
      base: 0x80000040,
      registers: timerRegisters({ watchdogEnable: true, prescalerAtReset: 0x3ff, countAtReset: 0xffffff }),
      interrupts: [8, 9],
    },
    uarts: [
      { name: 'UART1', base: 0x80000070, registers: UART_REGISTERS, interrupt: 3, ctsPin: 12 },
      { name: 'UART2', base: 0x80000080, registers: UART_REGISTERS, interrupt: 2, ctsPin: 8 },
      { name: 'UART3', base: 0x800000e0, registers: UART_REGISTERS, interrupt: 12 },
    ],
    interrupts: { name: 'IRQ', base: 0x80000090, registers: INTERRUPT_REGISTERS },
    gpio: { name: 'GPIO', base: 0x800000a0, registers: GPIO_REGISTERS, interrupts: [4, 5, 6, 7] },
    edac: { name: 'EDAC', base: 0x80000100, registers: edacRegisters({ version: 3 }) },
    cacheTest: { name: 'PARITY', base: 0x80000110, registers: CACHE_TEST_REGISTERS },
  },
  assumed: BM3803_ASSUMPTIONS,
};
