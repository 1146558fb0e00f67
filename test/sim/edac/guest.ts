/** What the tests of fault tolerance share. Their programs run with traps off, so the first trap ends the run. */
import type { Board } from '../../../src/sim/board';
import { TEST_BOARD } from '../../support/machine';

export const MCFG1 = 0x80000000;
export const MCFG2 = 0x80000004;
export const CCR = 0x80000014;
export const [MECFG1, MECFG2, MECFG3, MECFG4] = [0x80000100, 0x80000104, 0x80000108, 0x8000010c];

export const withSram = (changes): Board => ({ ...TEST_BOARD, sram: { ...TEST_BOARD.sram, ...changes } });
export const withProm = (changes): Board => ({ ...TEST_BOARD, prom: { ...TEST_BOARD.prom, ...changes } });
export const SDRAM = { banks: 1, bankSize: 4 << 20, casLatency: 2, prechargeCycles: 2 } as const;

/** A load that goes past the data cache. */
export const fetchWord = (address: number | string, register: string) =>
  `set ${address}, %g6; lda [%g6] 4, ${register}`;
export const setBits = (address: number, bits: number) =>
  `peek ${address}, %g5; set ${bits}, %g7; or %g5, %g7, %g5; st %g5, [%g6]`;

export const trapOf = ({ stop }) => (stop.reason === 'error-mode' ? stop.trap.type : stop.reason);
export const warningsOf = ({ events }) => events.filter(({ kind }) => kind === 'warning');
