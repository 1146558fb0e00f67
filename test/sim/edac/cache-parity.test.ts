/** Manual, sections 3.4 and H.4.3. */
import { expect, test } from 'vitest';
import { run } from '../../support/machine';
import { testRegisters } from '../../support/registers';
import { CCR } from './guest';

const [CCR1, CCR2, CCR3] = [0x80000110, 0x80000114, 0x80000118];
const Area = { idata: 0x1800, itag: 0x1900, ddata: 0x1a00, dtag: 0x1b00 };
const One = { idata: 1, itag: 1 << 10, ddata: 1 << 16, dtag: 1 << 26 };
const WORD = 0x12345678;

/** Has the word at `data`, which %l0 points to, taken into the data cache with errors. */
const spoilData = (ccr1: number, ccr2: number) => `
  poke data, ${WORD}; mov %g6, %l0
  poke ${CCR2}, ${ccr2}; poke ${CCR1}, ${ccr1}
  ld [%l0], %o0
  poke ${CCR1}, 0`;

/** Has a function that returns 5 taken into the instruction cache with errors, while the caller is already there. */
const spoilCode = (ccr1: number, ccr2: number) => `
  poke ${CCR2}, ${ccr2}
  set ${CCR1}, %l0
  set warm, %l1; call enter; clr %l2
  set five, %l1; set ${ccr1}, %l2; call enter; nop
  call five; nop
  peek ${CCR3}, %o1
  ba,a end
  .align 32
enter: mov %o7, %l3; st %l2, [%l0]; call %l1; nop; st %g0, [%l0]; jmp %l3 + 8; nop
  .align 32
warm: retl; nop
  .align 32
  .skip 28
five: retl
  mov 5, %o0
  .align 32`;

testRegisters('PARITY.CCR1 PARITY.CCR2 PARITY.CCR3', 'the parity registers keep only their own fields', () => {
  const { o } = run(`
    peek ${CCR1}, %o0; poke ${CCR1}, -1; peek ${CCR1}, %o1
    poke ${CCR2}, -1; peek ${CCR2}, %o2
    poke ${CCR3}, -1; peek ${CCR3}, %o3`);
  expect(o.slice(0, 4)).toEqual([0x20000000, 0x20003b0f, 0xffffffff, 0]);
});

// The manual's listing writes 0x1C00 to CCR1, which by its own tables selects the instruction cache.
testRegisters('PARITY.CCR1 PARITY.CCR2', 'example 6: bit 31 of a cached word is flipped', () => {
  const { o } = run(`
    poke 0x40010000, ${WORD}; mov %g6, %l0
    poke ${CCR}, 0; poke ${CCR2}, 0x80000000; poke ${CCR1}, ${Area.ddata}; poke ${CCR}, 0xc
    ld [%l0], %o0
    poke ${CCR}, 0; poke ${CCR1}, 0; poke ${CCR2}, 0
    lda [%l0] 0xf, %o1`);
  expect(o.slice(0, 2)).toEqual([WORD, 0x92345678]);
});

test.each([
  ['a data bit', Area.ddata, 0x80000000, One.ddata],
  ['a parity bit of the data', Area.ddata | 4, 0, One.ddata],
  ['one bit in each of two bytes', Area.ddata, 0x0101, One.ddata],
  ['three bits of a byte', Area.ddata, 0x7, One.ddata],
  ['an address bit of the tag', Area.dtag, 1 << 20, One.dtag],
  ['a valid bit', Area.dtag, 1 << 9, One.dtag],
  ['a parity bit of the tag', Area.dtag | 1, 0, One.dtag],
])('the data cache fetches again, and counts once, after flipping %s', (_, ccr1, ccr2, count) => {
  const { o, machine } = run(`${spoilData(ccr1, ccr2)}; ld [%l0], %o1; ld [%l0], %o2; peek ${CCR3}, %o3`);
  expect(o.slice(1, 4)).toEqual([WORD, WORD, count]);
  expect(machine.statistics().errors.dcacheParity).toBe(1);
});

test.each([
  ['two bits of a byte', Area.ddata, 0x11],
  ['a bit and its parity bit', Area.ddata | 1, 0x1],
])('flipping %s gets through', (_, ccr1, ccr2) => {
  const { o } = run(`${spoilData(ccr1, ccr2)}; ld [%l0], %o1; peek ${CCR3}, %o2`);
  expect(o.slice(1, 3)).toEqual([WORD ^ ccr2, 0]);
});

test('two flipped tag bits make the line answer for another address', () => {
  const { o } = run(
    `${spoilData(Area.dtag, 0x3000)}; set 0x6000, %l1; xor %l0, %l1, %l1; ld [%l1], %o1; peek ${CCR3}, %o2`,
  );
  expect(o.slice(1, 3)).toEqual([WORD, 0]);
});

test('a store mends the parity of its own bytes only', () => {
  const after = (store: string) => run(`${spoilData(Area.ddata, 1)}; ${store}; ld [%l0], %o1; peek ${CCR3}, %o2`).o;
  expect(after('stb %g0, [%l0 + 3]').slice(1, 3)).toEqual([0x12345600, 0]);
  expect(after('stb %g0, [%l0]').slice(1, 3)).toEqual([0x00345678, One.ddata]);
});

test('no error is made unless CMEEN is 3', () => {
  const { o } = run(`${spoilData(0x3a00, 0x11)}; ld [%l0], %o1; peek ${CCR3}, %o2`);
  expect(o.slice(1, 3)).toEqual([WORD, 0]);
});

testRegisters('PARITY.CCR3 PARITY.CCR1', 'CNTRST clears the counters, and a write to CCR3 does not', () => {
  const { o } = run(`
    ${spoilData(Area.ddata, 1)}; ld [%l0], %o1
    poke ${CCR3}, 0; peek ${CCR3}, %o2
    poke ${CCR1}, 0x400; peek ${CCR3}, %o3`);
  expect(o.slice(2, 4)).toEqual([One.ddata, 0]);
});

test('a counter wraps within its field', () => {
  const { o } = run(`
    mov 67, %l1
  1:${spoilData(Area.dtag | 1, 0)}; ld [%l0], %o1; sta %g0, [%g0] 6
    set 600, %l2
  2:subcc %l2, 1, %l2; bne 2b; nop
    subcc %l1, 1, %l1; bne 1b; nop
    peek ${CCR3}, %o2`);
  expect(o[2]).toBe(3 * One.dtag);
});

test('the instruction cache fetches both spoilt words again', () => {
  expect(run(spoilCode(Area.idata, 2)).o.slice(0, 2)).toEqual([5, 2 * One.idata]);
});

test('the instruction cache drops both lines whose tags are spoilt', () => {
  expect(run(spoilCode(Area.itag, 1 << 20)).o.slice(0, 2)).toEqual([5, 2 * One.itag]);
});

test('an even flip in the instruction cache is executed', () => {
  // Bits 5 and 6 are zero in `retl`, whose offset grows by 96: the padding takes that jump.
  const source = spoilCode(Area.idata, 0x60).replace('call five; nop', 'call five; nop; .rept 24; nop; .endr');
  expect(run(source).o.slice(0, 2)).toEqual([5 ^ 0x60, 0]);
});
