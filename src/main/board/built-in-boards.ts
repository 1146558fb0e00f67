/**
 * Boards that need no file. They are values because loading the schema library would be a good part of a short run;
 * a test holds each equal to its file in resources/boards.
 */
import { MIB } from '../../shared/quantity';
import type { Board } from '../../sim/board';

export const DEFAULT_BOARD = 'bm3803';

const FULL_SPEED = { width: 32, readWaitStates: 0, writeWaitStates: 0 } as const;

const REFERENCE = {
  clockHz: 100e6,
  prom: { banks: 2, bankSize: 4 * MIB, ...FULL_SPEED, flash: { part: 'AM29LV160DB' } },
  sram: { banks: 4, bankSize: 2 * MIB, ...FULL_SPEED },
} as const;

export const BUILT_IN_BOARDS: readonly Board[] = [
  { name: 'bm3803', chip: 'bm3803', ...REFERENCE },
  { name: 'leon2', chip: 'leon2', ...REFERENCE },
];

export function builtInBoard(name: string): Board | undefined {
  return BUILT_IN_BOARDS.find((board) => board.name === name.toLowerCase());
}
