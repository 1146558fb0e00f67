/** Results worked out from the SPARC V8 definitions, for the corners where simulators tend to go wrong. */
import { describe } from 'vitest';
import { testCases } from './snippet';

// prettier-ignore
describe('flags', () => testCases([
  ['addcc overflows without a carry', 'set 0x7fffffff, %g1; addcc %g1, 1, %g2', { g2: 0x80000000, icc: 'NV' }],
  ['addxcc carries when only the carry-in wraps', 'subcc %g0, 1, %g1; addxcc %g1, 0, %g2', { g2: 0, icc: 'ZC' }],
  ['addxcc carries when the sum equals an operand', 'subcc %g0, 1, %g1; addxcc %g1, 5, %g2', { g2: 5, icc: 'C' }],
  ['subxcc borrows from equal operands', 'subcc %g0, 1, %g1; subxcc %g1, %g1, %g2', { g2: -1, icc: 'NC' }],
  ['subcc overflows from the lowest number', 'set 0x80000000, %g1; subcc %g1, 1, %g2', { g2: 0x7fffffff, icc: 'V' }],
  ['a logical operation clears V and C', 'setpsr 0xf010a4; orncc %g0, 1, %g1', { g1: -2, icc: 'N' }],
  ['a shift uses five bits of its count', 'mov -8, %g1; mov 33, %g2; sra %g1, %g2, %g3; srl %g1, %g2, %g4', { g3: -4, g4: 0x7ffffffc }],
  ['%g0 stays zero', 'mov 5, %g0; poke data, 7; ld [%g7], %g0; add %g0, %g0, %g1', { g0: 0, g1: 0 }],
  ['taddcc sets V for a tag', 'mov 4, %g1; taddcc %g1, 2, %g2', { g2: 6, icc: 'V' }],
  ['tsubcctv without overflow completes', 'mov 4, %g1; tsubcctv %g1, 8, %g2', { g2: -4, icc: 'NC' }],
  ['taddcctv traps with rd and flags kept', 'cmp %g0, 0; mov 9, %g2; here: taddcctv %g0, 1, %g2', { trap: 0x0a, pc: 'here', g2: 9, icc: 'Z' }],
]));

// prettier-ignore
describe('multiplication and division', () => testCases([
  ['umulcc takes its flags from the low word', 'set 0x80000000, %g1; umulcc %g1, 6, %g2', { g2: 0, y: 3, icc: 'Z' }],
  ['umul extends the sign of an immediate', 'mov -1, %g1; umul %g1, -1, %g2', { g2: 1, y: 0xfffffffe }],
  ['smulcc clears V and C', 'setpsr 0xf010a4; mov -3, %g1; smulcc %g1, 5, %g2', { g2: -15, y: -1, icc: 'N' }],
  ['mulscc halves rs1 and adds nothing for an even Y', 'mov 8, %g1; mulscc %g1, 3, %g2', { g2: 4, y: 0 }],
  ['mulscc adds the operand for an odd Y', 'setreg 1, %y; mov 8, %g1; mulscc %g1, 3, %g2', { g2: 7, y: 0 }],
  ['mulscc shifts N xor V into rs1, and rs1 into Y', 'setpsr 0x2010a4; mov 3, %g1; mulscc %g1, 0, %g2', { g2: 0x80000001, y: 0x80000000, icc: 'N' }],
  ['33 steps of mulscc multiply', 'setreg 1234, %y; set 56789, %g1; andcc %g0, 0, %g2; .rept 32; mulscc %g2, %g1, %g2; .endr; mulscc %g2, 0, %g2', { g2: 0, y: 1234 * 56789 }],
  ['udiv divides all 64 bits', 'setreg 1, %y; udiv %g0, 3, %g1', { g1: 0x55555555 }],
  ['udivcc saturates', 'setreg 3, %y; udivcc %g0, 3, %g1', { g1: 0xffffffff, icc: 'NV' }],
  ['udiv is exact beyond 53 bits', 'setreg 0xfffffffe, %y; mov -1, %g1; udivcc %g0, %g1, %g2', { g2: 0xfffffffe, icc: 'N' }],
  ['sdiv rounds toward zero', 'setreg -1, %y; mov -7, %g1; sdiv %g1, 2, %g2', { g2: -3 }],
  ['sdivcc saturates -2^31 / -1', 'setreg -1, %y; set 0x80000000, %g1; sdivcc %g1, -1, %g2', { g2: 0x7fffffff, icc: 'V' }],
  ['sdivcc saturates -2^63 / -1', 'setreg 0x80000000, %y; sdivcc %g0, -1, %g2', { g2: 0x7fffffff, icc: 'V' }],
  ['sdivcc saturates downward', 'setreg 1, %y; sdivcc %g0, -1, %g2', { g2: 0x80000000, icc: 'NV' }],
  ['sdivcc may give exactly -2^31', 'setreg 1, %y; sdivcc %g0, -2, %g2', { g2: 0x80000000, icc: 'N' }],
  ['division by zero traps with rd and flags kept', 'cmp %g0, 0; mov 9, %g1; here: sdivcc %g1, 0, %g1', { trap: 0x2a, pc: 'here', g1: 9, icc: 'Z' }],
]));

// prettier-ignore
describe('multiply and accumulate', () => testCases([
  ['umac uses the low halves', 'set 0x1234ffff, %g1; umac %g1, -1, %g2; rd %asr18, %g3', { g2: 0xfffe0001, g3: 0xfffe0001, y: 0 }],
  ['umac carries into Y', 'setreg -1, %asr18; mov 2, %g1; umac %g1, 3, %g2', { g2: 5, y: 1 }],
  ['smac extends the sign to 40 bits', 'set 0xfffe, %g1; smac %g1, 3, %g2; rd %y, %g3; and %g3, 0xff, %g3', { g2: -6, g3: 0xff }],
  ['smac accumulates', 'mov -300, %g1; smac %g1, %g1, %g2; smac %g1, 100, %g2', { g2: 60000, y: 0 }],
  ['the accumulator wraps at 40 bits', 'setreg 0xff, %y; setreg -1, %asr18; mov 1, %g1; umac %g1, 1, %g2; rd %y, %g3; and %g3, 0xff, %g3', { g2: 0, g3: 0 }],
  ['neither changes the flags', 'cmp %g0, 1; umac %g0, 0, %g1; smac %g0, 0, %g1', { icc: 'NC' }],
]));

// prettier-ignore
describe('loads and stores', () => testCases([
  ['memory is big-endian, and signed loads extend', 'poke data, 0x8192a3b4; ldub [%g7], %g1; ldsb [%g7 + 3], %g2; lduh [%g7 + 2], %g3; ldsh [%g7], %g4', { g1: 0x81, g2: 0xffffffb4, g3: 0xa3b4, g4: 0xffff8192 }],
  ['a narrow store keeps its neighbours', 'poke data, 0x11223344; mov -1, %g1; stb %g1, [%g7 + 1]; sth %g0, [%g7 + 2]; ld [%g7], %g2', { g2: 0x11ff0000 }],
  ['ldd may overwrite its own address', 'poke data, 1; poke data + 4, 2; mov %g7, %g2; ldd [%g2], %g2', { g2: 1, g3: 2 }],
  ['ldd into %g0 loads only %g1', 'poke data, 1; poke data + 4, 2; ldd [%g7], %g0', { g0: 0, g1: 2 }],
  ['swap exchanges', 'poke data, 1; mov 2, %g1; swap [%g7], %g1; ld [%g7], %g2', { g1: 1, g2: 2 }],
  ['ldstub sets its byte', 'poke data, 0x01020304; ldstub [%g7 + 2], %g1; ld [%g7], %g2', { g1: 3, g2: 0x0102ff04 }],
  ['ldd needs eight-byte alignment', 'here: ldd [%g7 + 4], %g2', { trap: 0x07, pc: 'here' }],
  ['a failed load keeps rd', 'mov 9, %g1; set 0x20000000, %g2; here: ld [%g2], %g1', { trap: 0x09, pc: 'here', g1: 9 }],
]));

// prettier-ignore
describe('state registers', () => testCases([
  ['wr takes the exclusive or', 'mov 0xc, %g1; wr %g1, 0xa, %y; nop; nop; nop', { y: 6 }],
  ['PSR keeps its implementation, version and EC', 'setpsr 0x400030a4; rd %psr, %g1', { g1: 0xb30010a4 }],
  ['WIM has eight bits', 'setreg -17, %wim; rd %wim, %g1', { g1: 0xef }],
  ['TBR takes only the base', 'rd %tbr, %g1; wr %g1, 0xfff, %tbr; nop; nop; nop; rd %tbr, %g2; xor %g1, %g2, %g3', { g3: 0 }],
  ['a window that does not exist is illegal, and PSR is kept', 'here: wr %g0, 0x88, %psr', { trap: 0x02, pc: 'here', psr: 0x10c3 }],
  ['%asr17 holds a word', 'setreg 0x12345678, %asr17; rd %asr17, %g1', { g1: 0x12345678 }],
  ['a watchpoint address has no bit 1', 'setreg 0x12345676, %asr30; rd %asr30, %g1', { g1: 0x12345674 }],
  ['a watchpoint mask holds a word', 'setreg -1, %asr31; rd %asr31, %g1', { g1: -1 }],
  ['user code may use Y and stbar', 'user; setreg 7, %y; rd %y, %g1; stbar', { g1: 7 }],
]));
