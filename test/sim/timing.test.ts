/** Cycle counts, from the manual's table 2-1 and the miss and bus times in docs/model.md. */
import { describe, expect, test } from 'vitest';
import type { Board } from '../../src/sim/board';
import { addressOf, assembly, loaded, run, TEST_BOARD } from '../support/machine';

const CCR = 0x80000014;
const MIB = 1024 * 1024;

const withSram = (sram: Partial<Board['sram']>): Board => ({ ...TEST_BOARD, sram: { ...TEST_BOARD.sram, ...sram } });

interface Options {
  board?: Board;
  /** Runs before each pass. */
  before?: string;
  /** The first pass has a cold instruction cache. */
  pass?: number;
}

/** The cycles from the start of `code` to its end. %l0 points at cached data, %l1 at a line that is new on each pass. */
function cyclesOf(code: string, { board = TEST_BOARD, before = '', pass = 3 }: Options = {}) {
  const program = assembly(`
    set data, %l0; set data + 0x100, %l1; ldd [%l0], %o0; mov 7, %o3; mov 4, %l7; wr %g0, %wim
  again:
    add %l1, 0x20, %l1; ${before}
    .rept 40; nop; .endr
    .align 32
  from: ${code}
  to: deccc %l7; bne again; nop`);
  const machine = loaded(program, board);
  const reach = (label: string) => {
    while (machine.registers().pc !== addressOf(program, label)) expect(machine.step().reason).toBe('limit');
    return machine.cycles;
  };
  run(program, { board });
  return Array.from({ length: pass }, () => -reach('from') + reach('to')).at(-1);
}

test.each([
  ['add %o3, 1, %o4', 1],
  ['ld [%l0], %o4', 1],
  ['ldd [%l0], %o4', 2],
  ['st %o3, [%l0]', 2],
  ['std %o2, [%l0]', 3],
  ['swap [%l0], %o4', 3],
  ['ldstub [%l0], %o4', 3],
  ['umul %o3, %o3, %o4', 4],
  ['sdiv %o3, %o3, %o4', 35],
  ['save; restore', 2],
  ['ba 1f; nop; nop; 1:', 2],
  ['ba,a 1f; nop; nop; 1:', 2],
  ['cmp %g0, 1; be,a 1f; umul %o3, %o3, %o4; 1:', 3],
  ['set 1f, %o4; jmp %o4; nop; 1:', 2 + 2 + 1],
  ['ld [%l0], %o4; add %o4, 1, %o5', 3],
  ['ld [%l0], %o4; nop; add %o4, 1, %o5', 3],
  ['ld [%l0], %o4; st %o4, [%l0]', 3],
  ['ld [%l0], %g0; add %g0, 1, %o5', 2],
  ['ba 1f; ld [%l0], %o4; nop; 1: add %o4, 1, %o5', 4],
  ['umac %o3, %o3, %o4; add %o4, 1, %o5', 3],
  ['ld [%l0], %f0; fadds %f0, %f0, %f1', 1 + 1 + 4],
  ['fmuls %f0, %f0, %f1; fmuld %f2, %f2, %f4', 5 + 9],
  ['fsqrtd %f2, %f4; fdivd %f2, %f2, %f6', 65 + 35],
])('%s takes %i', (code, cycles) => expect(cyclesOf(code)).toBe(cycles));

test('a trap takes 4', () => {
  const before =
    'set table, %g1; wr %g1, %tbr; wr %g0, 0xa0, %psr; ba 2f; nop; .align 4096; table: .skip 0x820; jmp %l2; rett %l2 + 4; 2:';
  expect(cyclesOf('ta 2', { before })).toBe(4 + 2 + 1);
});

describe.each([0, 1, 5])('with %i wait states', (W) => {
  const board = withSram({ readWaitStates: W, writeWaitStates: W });

  test.each([
    ['a load miss', 'ld [%l1], %o4', 5 + W],
    ['a miss on each word of a line', 'ld [%l1], %o4; ld [%l1 + 4], %o4', 2 * (5 + W)],
    ['an LDD miss', 'ldd [%l1], %o4', 7 + 2 * W],
    ['stores back to back', 'st %o3, [%l0]; st %o3, [%l0]; st %o3, [%l0]', 2 * (4 + W) + 2],
    ['a miss behind a store', 'st %o3, [%l0]; ld [%l1], %o4', 4 + W + 5 + W],
    ['a hit behind a store', 'st %o3, [%l0]; ld [%l0], %o4', 3],
    ['a load of an on-chip register', 'sethi %hi(0x80000000), %o4; ld [%o4 + 0x24], %o4', 1 + 6],
  ])('%s', (_, code, cycles) => expect(cyclesOf(code, { board })).toBe(cycles));

  test.each([1, 5, 8])('a burst fill of %i words', (k) => {
    expect(cyclesOf(`.rept ${k}; nop; .endr`, { board, pass: 1 })).toBe(4 + k * (2 + W));
  });

  test('a burst ends with its line', () => {
    expect(cyclesOf('.rept 10; nop; .endr', { board, pass: 1 })).toBe(2 * 4 + 10 * (2 + W));
  });

  test('instruction misses without burst', () => {
    expect(cyclesOf('nop; nop; nop', { board, pass: 1, before: `poke ${CCR}, 0xf` })).toBe(3 * (6 + W));
  });

  test('with the caches off, every pass pays', () => {
    expect(cyclesOf('nop; ld [%l0], %o4', { board, before: `poke ${CCR}, 0` })).toBe(2 * (6 + W) + 4 + W);
  });

  test.each([
    [16, 2],
    [8, 4],
  ] as const)('a load miss on %i-bit memory', (width, reads) => {
    const narrow = withSram({ width, readWaitStates: W });
    expect(cyclesOf('ld [%l1], %o4', { board: narrow })).toBe(3 + reads * (2 + W));
  });

  test('a byte store by read-modify-write holds the bus for a read and a write', () => {
    const before = 'peek 0x80000004, %g1; or %g1, 0x40, %g1; st %g1, [%g6]';
    expect(cyclesOf('stb %o3, [%l0]; stb %o3, [%l0]', { board, before })).toBe(1 + (2 + W) + (3 + W) + 2);
  });
});

test('PROM has wait states of its own', () => {
  const board = { ...TEST_BOARD, prom: { ...TEST_BOARD.prom, readWaitStates: 20 } };
  expect(cyclesOf('lda [%g0] 0, %o4', { board })).toBe(5 + 20);
});

test('a program can change the wait states', () => {
  expect(cyclesOf('ld [%l1], %o4', { before: 'peek 0x80000004, %g1; or %g1, 3, %g1; st %g1, [%g6]' })).toBe(5 + 3);
});

test('an I/O read has one more cycle of lead-in', () => {
  expect(cyclesOf('ld [%o5], %o4', { before: 'poke 0x80000000, 0x10280200; set 0x20000000, %o5' })).toBe(5 + 2 + 1);
});

test.each([
  [2, 2],
  [3, 3],
] as const)('SDRAM with CAS %i and TRP %i', (casLatency, prechargeCycles) => {
  const board = { ...TEST_BOARD, sdram: { banks: 1, bankSize: 4 * MIB, casLatency, prechargeCycles } };
  const before =
    'set 0x20000000, %o5; and %l1, 0xfff, %g1; add %g1, %o5, %o5; sethi %hi(0x40000000), %g1; add %o5, %g1, %o5';
  const read = casLatency + prechargeCycles + 4;
  expect(cyclesOf('ld [%o5], %o4', { board, before })).toBe(3 + read);
  expect(cyclesOf('ldd [%o5], %o2; mov 7, %o3', { board, before })).toBe(3 + read + 1 + 1);
});
