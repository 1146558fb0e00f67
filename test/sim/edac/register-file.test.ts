/** Manual, sections 2.8 and H.4.2. */
import { expect, test } from 'vitest';
import { run } from '../../support/machine';
import { trapOf } from './guest';

/** Runs an instruction while %asr16 makes errors, and then has corrections counted. */
const spoiling = (instruction: string, data: number, check = 0) => `
  set ${data}, %g1; wr %g1, %asr17
  set ${(0xa0000000 | (check << 16)) >>> 0}, %g1; wr %g1, %asr16
  ${instruction}
  wr %g0, %asr16; wr %g0, %asr17`;

test('%asr16 resets to 0xF0000000, and its count cannot be written', () => {
  const { o } = run(
    `rd %asr16, %o0; set 0x1fffffff, %g1; wr %g1, %asr16; rd %asr16, %o1; wr %g1, %asr17; rd %asr17, %o2`,
  );
  expect(o.slice(0, 3)).toEqual([0xf0000000, 0x107f0000, 0x1fffffff]);
});

test('example 4: a flipped data bit is stored, then corrected once and written back', () => {
  const spoil = `set 0x55555555, %o0; ${spoiling('mov %o0, %l1', 1)}`;
  expect(run(spoil).l[1]).toBe(0x55555554);
  const { o, l, machine } = run(`${spoil}; mov %l1, %o1; mov %l1, %o2; rd %asr16, %o3`);
  expect([l[1], o[1], o[2], o[3]]).toEqual([0x55555555, 0x55555555, 0x55555555, 1]);
  expect(machine.statistics().errors.registerCorrected).toBe(1);
});

test('example 5: two flipped check bits trap with 0x20 at the first use', () => {
  const result = run(`set 0xaaaaaaaa, %o0; ${spoiling('mov %o0, %l1', 0, 0x30)}; nop\nuse: mov %l1, %o1`);
  expect(result.stop).toMatchObject({ trap: { type: 0x20, pc: result.at('use') } });
  expect([result.l[1], result.o[1]]).toEqual([0xaaaaaaaa, 0]);
});

test.each([
  ['the second operand', 'add %g0, %l1, %o1'],
  ['an address', 'ld [%l1], %o1'],
  ['the data of a store', 'set data, %o1; st %l1, [%o1]'],
  ['the odd half of a double store', 'set data, %o1; std %l0, [%o1]'],
  ['the target of a jump', 'jmp %l1; nop'],
])('a double error in %s traps', (_, use) => {
  expect(trapOf(run(`set data, %o0; ${spoiling('mov %o0, %l1', 0x30)}; ${use}`))).toBe(0x20);
});

test('an error that is overwritten, or is in another window, harms nothing', () => {
  const result = run(`
    ${spoiling('mov 1, %l1; mov 1, %l2', 3)}
    mov 7, %l1; mov %l1, %o0
    save; mov %l2, %g2; restore
    rd %asr16, %o1`);
  expect([trapOf(result), result.o[0], result.o[1]]).toEqual(['exit', 7, 0]);
});

test('the f registers have EDAC too', () => {
  const load = `poke data, 0x3f800000; mov %g6, %o0`;
  const use = `fadds %f3, %f3, %f4; st %f4, [%o0]; ld [%o0], %o1; rd %asr16, %o2`;
  expect(run(`${load}; ${spoiling('ld [%o0], %f3', 1 << 23)}; ${use}`).o.slice(1, 3)).toEqual([0x40000000, 1]);
  expect(trapOf(run(`${load}; ${spoiling('ld [%o0], %f3', 3)}; ${use}`))).toBe(0x20);
});

test('corrections go on uncounted unless the mode is 0, and mode 4 clears the count', () => {
  const { o } = run(`
    ${spoiling('mov 8, %l1; mov 9, %l2', 0, 0x40)}
    mov %l1, %o0
    set 0xf0000000, %g1; wr %g1, %asr16; mov %l2, %o1; rd %asr16, %o2
    set 0x40000000, %g1; wr %g1, %asr16; rd %asr16, %o3`);
  expect(o.slice(0, 4)).toEqual([8, 9, 0xf0000001, 0x40000000]);
});

test('a correction takes 4 cycles', () => {
  const cycles = (flips: number) => run(`${spoiling('mov 8, %l1', flips)}; mov %l1, %o0`).machine.cycles;
  expect(cycles(1) - cycles(0)).toBe(4);
});

test('translated code corrects and counts every error', () => {
  const { o, machine } = run(`
    mov 200, %o1
  1:${spoiling('mov 3, %l1', 0x100)}
    mov 20, %o3
  2:subcc %o3, 1, %o3; bne 2b; add %o0, %l1, %o0
    subcc %o1, 1, %o1; bne 1b; nop
    rd %asr16, %o2`);
  expect([o[0], o[2]]).toEqual([200 * 20 * 3, 200]);
  expect(machine.translatedInstructions).toBeGreaterThan(0);
});
