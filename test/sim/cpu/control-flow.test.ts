import { describe, expect, test } from 'vitest';
import { ENGINES, assemble, newMachine, testCases, type Case } from './snippet';

/** Each visit shifts a digit into %g1, so that it spells the path taken. */
const visit = (digit: number) => `sll %g1, 4, %g1; or %g1, ${digit}, %g1;`;

// prettier-ignore
describe('delay slots', () => testCases([
  ['a taken branch runs its slot, annul or not', 'cmp %g0, 0; be,a 1f; mov 1, %g1; mov 1, %g2; 1:', { g1: 1, g2: 0 }],
  ['an untaken branch runs its slot', 'bne 1f; nop; 1: be end; mov 1, %g1; mov 1, %g2', { g1: 1, g2: 1 }],
  ['an untaken branch annuls its slot', 'be,a end; mov 1, %g1; mov 1, %g2', { g1: 0, g2: 1 }],
  ['ba,a annuls its slot', 'ba,a end; mov 1, %g1; mov 1, %g2', { g1: 0, g2: 0 }],
  ['bn,a annuls its slot', 'bn,a end; mov 1, %g1; mov 1, %g2', { g1: 0, g2: 1 }],
  ['an annulled instruction cannot trap', 'ba,a end; unimp 0', {}],
  ['a branch tests the flags from before its slot', 'cmp %g0, 0; be end; cmp %g0, 1; mov 1, %g1', { g1: 0, icc: 'NC' }],
  ['a branch to its own slot runs it twice', 'ba 1f; 1: inc %g1', { g1: 2 }],
  ['the slot of a call sees %o7', 'here: call end; mov %o7, %g1', { g1: 'here' }],
  ['jmpl reads its target before it links', 'set end, %g1; here: jmpl %g1, %g1; nop; unimp 0', { g1: 'here' }],
  ['a misaligned jmpl traps before it links', 'set end, %g1; here: jmpl %g1 + 2, %g2; nop', { trap: 0x07, pc: 'here', g2: 0 }],
  ['a trap in a slot keeps the target as nPC', 'ba end; here: ta 5', { trap: 0x85, pc: 'here', npc: 'end' }],
]));

// SPARC V8, table 5-12, with the first target at 1 and the second at 2.
const couple = (first: string, second: string) => `
  set 1f, %g2; set 2f, %g3; cmp %g0, 0
  ${first}; ${second}
  unimp 0
1: add %g4, 1, %g4; add %g4, 0x10, %g4; ${visit(1)} ba,a end
2: ${visit(2)}`;

// prettier-ignore
describe('DCTI couples', () => testCases([
  ['both taken: one instruction at the first target, then the second', couple('ba 1f', 'ba 2f'), { g4: 1, g1: 2 }],
  ['the second untaken: on from the first target', couple('ba 1f', 'bne 2f'), { g4: 0x11, g1: 1 }],
  ['the second untaken and annulling: the first target is skipped', couple('ba 1f', 'bne,a 2f'), { g4: 0x10, g1: 1 }],
  ['the second is ba,a: straight to its target', couple('ba 1f', 'ba,a 2f'), { g4: 0, g1: 2 }],
  ['the first is ba,a: the second never runs', couple('ba,a 1f', 'ba 2f'), { g4: 0x11, g1: 1 }],
  ['two jumps', couple('jmp %g2', 'jmp %g3'), { g4: 1, g1: 2 }],
  ['a jump, then a call', couple('jmp %g2', 'call 2f'), { g4: 1, g1: 2 }],
  ['a jump, then an untaken branch', couple('jmp %g2', 'bn 2f'), { g4: 0x11, g1: 1 }],
  ['a jump, then an untaken branch that annuls', couple('jmp %g2', 'bne,a 2f'), { g4: 0x10, g1: 1 }],
]));

describe('conditions', () => {
  /** Bit n of %g1 is set if the nth branch is taken. */
  const taken = (prefix: string, names: string[]) =>
    names.map((name, bit) => `set ${1 << bit}, %g2; ${prefix}${name},a .+8; or %g1, %g2, %g1`).join('\n');
  const mask = (names: string[], held: string) =>
    held.split(' ').reduce((all, name) => all | (1 << names.indexOf(name)), 0);

  const INTEGER = 'n e le l leu cs neg vs ne g ge gu cc pos vc'.split(' ');
  const integerCase = (icc: number, held: string): Case => [
    `NZVC = ${icc.toString(2).padStart(4, '0')}`,
    `setpsr ${(icc << 20) | 0x10a4}; ${taken('b', INTEGER)}`,
    { g1: mask(INTEGER, held) },
  ];
  const FLOAT = 'n ne lg ul l ug g u e ue ge uge le ule o'.split(' ');
  const floatCase = (fcc: number, held: string): Case => [
    `fcc = ${fcc}`,
    `loadf ${fcc << 10}, %fsr; ${taken('fb', FLOAT)}`,
    { g1: mask(FLOAT, held) },
  ];
  testCases([
    integerCase(0b0000, 'ne g ge gu cc pos vc'),
    integerCase(0b0001, 'ne g ge leu cs pos vc'),
    integerCase(0b0010, 'ne le l gu cc pos vs'),
    integerCase(0b0100, 'e le ge leu cc pos vc'),
    integerCase(0b1000, 'ne le l gu cc neg vc'),
    integerCase(0b1010, 'ne g ge gu cc neg vs'),
    integerCase(0b1111, 'e le ge leu cs neg vs'),
    floatCase(0, 'e ue ge uge le ule o'),
    floatCase(1, 'ne lg ul l le ule o'),
    floatCase(2, 'ne lg ug g ge uge o'),
    floatCase(3, 'ne ul ug u ue uge ule'),
  ]);
});

// prettier-ignore
describe('windows', () => testCases([
  ['save reads the old window and writes the new', 'mov 5, %o0; save %o0, 1, %o0; mov %i0, %g1; mov %o0, %g2', { g1: 5, g2: 6 }],
  ['restore reads the old window and writes the new', 'mov 1, %l0; save; mov 5, %l0; restore %l0, 1, %o1; mov %l0, %g1; mov %o1, %g2', { g1: 1, g2: 6 }],
  ['the last window shares registers with the first', 'setpsr 0x10a0; mov 7, %o3; save; mov %i3, %g1; mov 8, %i4; restore; mov %o4, %g2', { g1: 7, g2: 8 }],
  ['save into a marked window overflows and writes nothing', 'setreg 8, %wim; here: save %g0, 1, %g1', { trap: 0x05, pc: 'here', g1: 0, psr: 0x10c3 }],
  ['restore into a marked window underflows', 'setreg 0x20, %wim; here: restore %g0, 1, %g1', { trap: 0x06, pc: 'here', g1: 0, psr: 0x10c3 }],
]));

test.each(ENGINES)('a step keeps nPC, also across a snapshot in the delay slot (%s)', (engine) => {
  const program = assemble('.global _start; _start: nop; nop; call target; nop; nop; nop; target: nop; nop');
  const [first, second] = [newMachine(engine), newMachine(engine)];
  const step = (machine: typeof first) => {
    machine.step();
    return machine.registers().pc - program.entry;
  };
  first.load(program);
  expect([step(first), step(first), step(first)]).toEqual([0x04, 0x08, 0x0c]);
  second.restore(first.save());
  expect([step(first), step(second)]).toEqual([0x18, 0x18]);
});
