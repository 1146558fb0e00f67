import { systemRegisters } from '../devices/system';
import { timerRegisters } from '../devices/timers';
import { memoryRegisters } from '../memory/memory-registers';
import { LEON2_ASSUMPTIONS } from './assumptions';
import { BM3803 } from './bm3803';
import type { Chip } from './chip';

const { memory, ahbStatus, cacheControl, system, writeProtection, timers, uarts, interrupts, gpio } = BM3803.blocks;

/**
 * Gaisler's LEON2 1.0.30, from which the BM3803MG descends, configured with the same caches, windows, FPU and
 * multiplier. It has no fault tolerance, no third UART and no PCI bridge.
 */
export const LEON2: Chip = {
  name: 'LEON2',
  psrIdentity: 0xf2,
  hasRegisterEdac: false,
  hasPci: false,
  blocks: {
    memory: {
      ...memory,
      registers: memoryRegisters({
        promRead: [3, 0],
        promWrite: [7, 4],
        sramRead: [1, 0],
        sramWrite: [3, 2],
        reset: [0x000000ff, 0],
      }),
    },
    ahbStatus,
    cacheControl,
    system: { ...system, registers: systemRegisters(0x7277bbd1) },
    writeProtection,
    timers: {
      ...timers,
      registers: timerRegisters({ watchdogEnable: false, prescalerAtReset: 0, countAtReset: 0xffffff }),
    },
    uarts: uarts.slice(0, 2),
    interrupts,
    gpio,
  },
  assumed: LEON2_ASSUMPTIONS,
};
