import type { AHB_STATUS_REGISTERS } from '../devices/ahb-status';
import type { Block } from '../devices/declaration';
import type { GPIO_REGISTERS } from '../devices/gpio';
import type { INTERRUPT_REGISTERS } from '../devices/interrupt-controller';
import type { SystemRegisters } from '../devices/system';
import type { TimerRegisters } from '../devices/timers';
import type { UART_REGISTERS } from '../devices/uart';
import type { CACHE_CONTROL_REGISTERS } from '../memory/cache-control';
import type { CACHE_TEST_REGISTERS } from '../memory/cache-test';
import type { EdacRegisters } from '../memory/edac-control';
import type { MemoryRegisters } from '../memory/memory-registers';
import type { WRITE_PROTECTION_REGISTERS } from '../memory/write-protection';
import type { Assumptions } from './assumptions';

export interface UartBlock extends Block<typeof UART_REGISTERS> {
  readonly interrupt: number;
  /** The PIO pin that is its CTSN input, if it has one. */
  readonly ctsPin?: number;
}

/** A chip is data: its blocks of registers, where they are, and how they are wired. */
export interface Chip {
  readonly name: string;
  /** The IMPL and VER fields of PSR. */
  readonly psrIdentity: number;
  readonly hasRegisterEdac: boolean;
  readonly hasPci: boolean;
  readonly blocks: {
    readonly memory: Block<MemoryRegisters>;
    readonly ahbStatus: Block<typeof AHB_STATUS_REGISTERS> & { readonly interrupt: number };
    readonly cacheControl: Block<typeof CACHE_CONTROL_REGISTERS>;
    readonly system: Block<SystemRegisters>;
    readonly writeProtection: Block<typeof WRITE_PROTECTION_REGISTERS>;
    readonly timers: Block<TimerRegisters> & { readonly interrupts: readonly number[] };
    readonly uarts: readonly UartBlock[];
    readonly interrupts: Block<typeof INTERRUPT_REGISTERS>;
    readonly gpio: Block<typeof GPIO_REGISTERS> & { readonly interrupts: readonly number[] };
    readonly edac?: Block<EdacRegisters>;
    readonly cacheTest?: Block<typeof CACHE_TEST_REGISTERS>;
  };
  readonly assumed: Assumptions;
}
