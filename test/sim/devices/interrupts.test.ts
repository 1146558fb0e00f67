import { expect, test } from 'vitest';
import { run } from '../../support/machine';
import { testRegisters } from '../../support/registers';

const [MASK, PENDING, FORCE, CLEAR] = [0x80000090, 0x80000094, 0x80000098, 0x8000009c];

/** Turns traps on after `setUp`. Each interrupt taken shifts its number into %g5. */
const withHandlers = (setUp: string, pil = 0) => `
  set table, %g1; wr %g1, %tbr; clr %g5; ${setUp}
  wr %g0, ${0xa0 | (pil << 8)}, %psr; nop; nop; nop; wr %g0, 0x80, %psr; mov %g5, %o0
  peek ${PENDING}, %o1; peek ${FORCE}, %o2; peek ${CLEAR}, %o3; ta 0
  .align 4096; table: .skip 0x110
  .irp n, 1,2,3,4,5,6,7,8,9,10,11,12,13,14,15; sll %g5, 4, %g5; or %g5, \\n, %g5; jmp %l1; rett %l2; .endr`;

/** Makes timer 1 raise interrupt 8 once. */
const RAISE_8 = 'poke 0x80000040, 0; poke 0x80000048, 1; 1: ld [%g6], %g1; btst 1, %g1; bne 1b; nop';

testRegisters('IRQ.mask IRQ.force', 'the higher level goes first, then the higher number', () => {
  const { o } = run(withHandlers(`poke ${MASK}, 0x0008fffe; poke ${FORCE}, ${(1 << 3) | (1 << 5) | (1 << 12)}`));
  expect([o[0], o[2]]).toEqual([0x3c5, 0]);
});

test('PIL holds back its own level and those below, but never 15', () => {
  const all = `poke ${MASK}, 0xfffe; poke ${FORCE}, ${(1 << 6) | (1 << 7) | (1 << 15)}`;
  expect(run(withHandlers(all, 6)).o[0]).toBe(0xf7);
  expect(run(withHandlers(all, 15)).o[0]).toBe(0xf);
});

testRegisters('IRQ.pending IRQ.clear', 'a masked request stays pending until it is cleared', () => {
  expect(run(withHandlers(RAISE_8)).o.slice(0, 4)).toEqual([0, 1 << 8, 0, 0]);
  expect(run(withHandlers(`${RAISE_8}; poke ${CLEAR}, ${1 << 8}`)).o[1]).toBe(0);
});

test('an acknowledge clears the force bit before the pending bit', () => {
  const { o } = run(withHandlers(`${RAISE_8}; poke ${FORCE}, ${1 << 8}; poke ${MASK}, ${1 << 8}`));
  expect(o.slice(0, 3)).toEqual([0x88, 0, 0]);
});
