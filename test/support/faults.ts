/** Injects faults by their text, and reads back what became of them. */
import { parseFault } from '../../src/main/faults/fault-text';
import type { Board } from '../../src/sim/board';
import type { Machine } from '../../src/sim/machine';
import type { MachineEvent } from '../../src/sim/types';
import { TEST_BOARD, type TestProgram } from './machine';

export const EDAC_BOARD: Board = { ...TEST_BOARD, sram: { ...TEST_BOARD.sram, edac: true } };

export function inject(machine: Machine, { symbols }: TestProgram, texts: string[]) {
  machine.faults.inject(texts.map((text) => parseFault(text, { board: machine.board, symbols })));
}

/** Every fault by id, settled or not. `pc` is where it was settled. */
export function fatesOf(machine: Machine, events: MachineEvent[]) {
  const settled = events.flatMap((event) => (event.kind === 'fate' ? [{ ...event.record, pc: event.pc }] : []));
  return [...settled, ...machine.faults.unsettled()].sort((a, b) => a.id - b.id);
}
