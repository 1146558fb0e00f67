/** The state that a booted program finds: the one that the simulator gives a loaded program, read off a spare board. */
import type { Board } from '../../sim/board';
import type { Block } from '../../sim/devices/declaration';
import { Machine } from '../../sim/machine';
import type { RegisterValues } from '../../sim/types';

export interface RegisterWrite {
  readonly address: number;
  readonly value: number;
}

export interface StartState {
  readonly registers: RegisterValues;
  readonly cacheControl: RegisterWrite;
  /** In the order in which to write them. */
  readonly writes: readonly RegisterWrite[];
}

const SDRAM_LOAD_MODE = 3;

export const registerAddress = <B extends Block>(block: B, name: keyof B['registers'] & string): number =>
  block.base + block.registers[name].offset;

export function startState(board: Board, entry: number): StartState {
  const machine = new Machine(board, { engine: 'interpreter' });
  machine.load({ entry, segments: [] });
  const { memory, edac, timers, uarts, cacheControl } = machine.hardware.context.chip.blocks;
  const copy = <B extends Block>(block: B, name: keyof B['registers'] & string, moreBits = 0): RegisterWrite => {
    const address = registerAddress(block, name);
    return { address, value: (machine.peekWord(address)! | moreBits) >>> 0 };
  };
  // SDRAM learns its CAS latency only from this command. A board file has no refresh time, so it gets the longest.
  const { SDRCMD, TRFC } = memory.registers.MCFG2.fields;
  const sdramBits = board.sdram ? SDRCMD.with(TRFC.mask, SDRAM_LOAD_MODE) : 0;

  return {
    registers: machine.registers(),
    cacheControl: copy(cacheControl, 'CCR'),
    writes: [
      copy(timers, 'prescalerReload'),
      copy(timers, 'prescaler'),
      copy(memory, 'MCFG1'),
      copy(memory, 'MCFG3'),
      copy(memory, 'MCFG2', sdramBits),
      ...(edac ? [copy(edac, 'MECFG1')] : []),
      ...uarts.flatMap((uart) => [copy(uart, 'scaler'), copy(uart, 'control')]),
    ],
  };
}
