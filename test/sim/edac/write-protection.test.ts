/** Manual, section 9.4. */
import { expect, test } from 'vitest';
import { run, TEST_BOARD } from '../../support/machine';
import { testRegisters } from '../../support/registers';
import { SDRAM, trapOf } from './guest';

const [WPR1, WPR2] = [0x8000001c, 0x80000020];
const [EN, BP] = [0x80000000, 0x40000000];
const [A, B] = [0x40080000, 0x40100000];
const KIB_32 = 0x7fff;
const KIB_128 = 0x7ffc;
const unit = (flags: number, address: number, mask = KIB_32) => flags + (address & 0x3fff8000) + mask;

function isWritable(first: number, second: number, address: number) {
  const text = `poke ${WPR1}, ${first}; poke ${WPR2}, ${second}; poke ${address}, 7; nop`;
  const result = run(text, { board: { ...TEST_BOARD, sdram: SDRAM } });
  const written = result.machine.peekWord(address) === 7;
  expect(trapOf(result)).toBe(written ? 'exit' : 0x2b);
  return written;
}

testRegisters('WPROT.WPR1 WPROT.WPR2', 'each unit protects its block', () => {
  const probes = [A - 4, A, A + 0x7ffc, A + 0x8000, B + 0x1fffc, B + 0x20000];
  const writable = probes.map((at) => isWritable(unit(EN + BP, A), unit(EN + BP, B, KIB_128), at));
  expect(writable).toEqual([true, false, false, true, false, true]);
});

test('without BP all RAM but the block is protected, SDRAM too', () => {
  expect([A, B, 0x60000000].map((at) => isWritable(0, unit(EN, A), at))).toEqual([true, false, false]);
});

test('a unit that is off protects nothing', () => {
  expect(isWritable(unit(BP, A), unit(0, B), A)).toBe(true);
});

test('a block that one unit leaves open is not protected by the other', () => {
  expect(isWritable(unit(EN + BP, A, KIB_128), unit(EN, A), A)).toBe(true);
});

test('loads and on-chip registers are not affected', () => {
  const result = run(
    `poke ${A}, 9; poke ${WPR1}, ${unit(EN, B)}; peek ${A}, %o0; peek ${WPR1}, %o1; poke ${WPR1}, 0; poke ${A}, 1`,
  );
  expect([trapOf(result), result.o[0], result.o[1]]).toEqual(['exit', 9, unit(EN, B)]);
});

test('protection stops a store that has already been translated', () => {
  const { stop, machine } = run(`
    set ${A}, %l0; set 5000, %l1
  1:st %l1, [%l0]; subcc %l1, 1, %l1; bne 1b; nop
    poke ${WPR1}, ${unit(EN + BP, A)}; ba 1b; mov 99, %l1`);
  expect(stop).toMatchObject({ trap: { type: 0x2b } });
  expect([machine.peekWord(A), machine.peekWord(0x8000000c), machine.peekWord(0x80000010)]).toEqual([1, A, 0x102]);
  expect(machine.translatedInstructions).toBeGreaterThan(0);
});
