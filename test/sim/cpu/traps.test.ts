/** Trap entry and return, and the priorities of the manual's table in section 2.7. */
import { describe } from 'vitest';
import { testCases } from './snippet';

const TRAPS_OFF = 'setpsr 0x1084;';
const FPU_OFF = 'setpsr 0xa4;';
const watchFetch = (label: string) => `setreg -4, %asr25; setreg ${label} + 1, %asr24;`;
const [LOADS, STORES] = [2, 1];
const watchData = (kinds: number, asr = 24, mask = -4) =>
  `setreg data, %asr${asr}; setreg ${mask | kinds}, %asr${asr + 1};`;
/** Leaves the interrupt pending, with traps off. */
const force = (level: number) => `${TRAPS_OFF} poke 0x80000090, 0xfffe; poke 0x80000098, ${1 << level}; ld [%l6], %g0;`;

// prettier-ignore
describe('entry', () => testCases([
  ['a trap saves S, turns traps off and moves one window', 'here: ta 3; next:nop', { trap: 0x83, pc: 'here', npc: 'next', psr: 0x10c3 }],
  ['from user mode PS is clear', 'user; ta 3', { trap: 0x83, psr: 0x1083 }],
  ['it enters a window that WIM marks, whose %sp is stale', 'save; mov 77, %sp; restore; setreg 8, %wim; here: ta 3', { trap: 0x83, pc: 'here', psr: 0x10c3, staleSp: 77 }],
  ['a trap number has seven bits', 'mov 0x17e, %g1; ta %g1 + 5', { trap: 0x83 }],
  ['an untaken Ticc does nothing', 'te 3; tn 3', {}],
]));

// prettier-ignore
describe('rett', () => testCases([
  ['restores S and the window, and turns traps on', 'setpsr 0x10c3; set 1f, %l1; jmp %l1; rett %l1 + 4; unimp 0; 1: rd %psr, %g1; nop', { g1: 0xb30010e4 }],
  ['returns to user mode', 'setpsr 0x1083; set here, %l1; jmp %l1; rett %l1 + 4; here: rd %psr, %g1', { trap: 0x03, pc: 'here' }],
  ['returns into a delay slot', 'setpsr 0x10c3; set 1f, %l1; set end, %l2; jmp %l1; rett %l2; 1: inc %g1; unimp 0', { g1: 1 }],
  ['is illegal with traps on', 'here: rett %g7', { trap: 0x02, pc: 'here' }],
  ['is privileged', 'user; here: rett %g7', { trap: 0x03, pc: 'here' }],
]));

// prettier-ignore
describe('error mode', () => testCases([
  ['a trap with traps off', `${TRAPS_OFF} here: unimp 0`, { errorMode: 0x02, pc: 'here' }],
  ['a software trap with traps off', `${TRAPS_OFF} here: ta 1`, { errorMode: 0x81, pc: 'here' }],
  ['rett in user mode', 'setpsr 0x1004; here: rett %g7', { errorMode: 0x03, pc: 'here' }],
  ['rett into a marked window, before its alignment', `${TRAPS_OFF} setreg 0x20, %wim; here: rett %g7 + 1`, { errorMode: 0x06, pc: 'here' }],
  ['rett to a misaligned address', `${TRAPS_OFF} here: rett %g7 + 2`, { errorMode: 0x07, pc: 'here' }],
]));

// prettier-ignore
describe('causes', () => testCases([
  ['a fetch from disabled I/O', 'set 0x20000000, %g1; jmp %g1; nop', { trap: 0x01, pc: 0x20000000 }],
  ['a store to read-only PROM', 'st %g0, [%g0]; .rept 20; nop; .endr', { trap: 0x2b }],
  ['an unassigned opcode', 'here: .word 0x80480000', { trap: 0x02, pc: 'here' }],
  ['an alternate space with an immediate', 'here: .word 0xc281e000', { trap: 0x02, pc: 'here' }],
  ...['rd %psr, %g1', 'rd %wim, %g1', 'rd %tbr, %g1', 'wr %g0, %wim', 'wr %g0, %tbr', 'lda [%g7] 0xa, %g1', 'std %fq, [%g7]'].map(
    (line) => [`${line} in user mode`, `user; here: ${line}`, { trap: 0x03, pc: 'here' }] as const),
  ...['fmovs %f0, %f1', 'fbn end', 'ld [%g7], %f0', 'st %fsr, [%g7]'].map(
    (line) => [`${line} with the FPU off`, `${FPU_OFF} here: ${line}; nop`, { trap: 0x04, pc: 'here' }] as const),
  ...['cba end', 'ld [%g7], %c0', 'st %csr, [%g7]', '.word 0x81b00000'].map(
    (line) => [`${line} with no coprocessor`, `here: ${line}; nop`, { trap: 0x24, pc: 'here' }] as const),
]));

// prettier-ignore
describe('priorities', () => testCases([
  ['privileged before illegal', 'user; wr %g0, 0x1f, %psr', { trap: 0x03 }],
  ['privileged before an illegal alternate space', 'user; .word 0xc281e000', { trap: 0x03 }],
  ['privileged before fp_disabled', 'setpsr 0x24; std %fq, [%g7]', { trap: 0x03 }],
  ['privileged before cp_disabled', 'user; std %cq, [%g7]', { trap: 0x03 }],
  ['privileged before misaligned', 'user; inc %g7; lda [%g7] 0xa, %g1', { trap: 0x03 }],
  ['illegal before a watchpoint', `${watchFetch('here')} here: unimp 0`, { trap: 0x02 }],
  ['an illegal PSR before a watchpoint', `${watchFetch('here')} here: wr %g0, 0x9f, %psr`, { trap: 0x02 }],
  ['fp_disabled before a watchpoint', `${FPU_OFF} ${watchFetch('here')} here: fmovs %f0, %f0`, { trap: 0x04 }],
  ['fp_disabled before misaligned', `${FPU_OFF} ld [%g7 + 1], %f0`, { trap: 0x04 }],
  ['fp_disabled before an unimplemented FPop', `${FPU_OFF} faddq %f0, %f4, %f8`, { trap: 0x04 }],
  ['cp_disabled before misaligned', 'ld [%g7 + 1], %c0', { trap: 0x24 }],
  ['a watchpoint before window overflow', `setreg 8, %wim; ${watchFetch('here')} here: save`, { trap: 0x0b }],
  ['a watchpoint before misaligned', `${watchData(LOADS)} ld [%g7 + 1], %g1`, { trap: 0x0b }],
  ['a watchpoint before division by zero', `${watchFetch('here')} here: udiv %g0, 0, %g1`, { trap: 0x0b }],
  ['misaligned before fp_exception', 'std %fq, [%g7 + 4]', { trap: 0x07 }],
  ['misaligned before a failed access', 'set 0x20000001, %g1; ld [%g1], %g2', { trap: 0x07 }],
]));

// prettier-ignore
describe('interrupts', () => testCases([
  ['one waits while traps are off', `${force(5)} mov 1, %g1; setpsr 0x10a4`, { trap: 0x15, g1: 1 }],
  ['a level equal to PIL waits', `${force(5)} setpsr 0x15a4`, {}],
  ['a level above PIL is taken', `${force(6)} setpsr 0x15a4`, { trap: 0x16 }],
  ['level 15 ignores PIL', `${force(15)} setpsr 0x1fa4`, { trap: 0x1f }],
  ['level 15 still waits for traps to be on', `${force(15)} here: unimp 0`, { errorMode: 0x02, pc: 'here' }],
]));

// prettier-ignore
describe('watchpoints', () => testCases([
  ['a fetch traps before the instruction runs', `${watchFetch('here')} here: mov 1, %g1`, { trap: 0x0b, pc: 'here', g1: 0 }],
  ['a fetch in a delay slot', `${watchFetch('here')} ba end; here: nop`, { trap: 0x0b, pc: 'here', npc: 'end' }],
  ['an annulled instruction does not match', `${watchFetch('here')} ba,a end; here: nop`, {}],
  ...[24, 26, 28, 30].map((asr) =>
    [`%asr${asr} stops a load`, `poke data, 5; ${watchData(LOADS, asr)} here: ld [%g7], %g1`, { trap: 0x0b, pc: 'here', g1: 0 }] as const),
  ['a load watch lets stores by', `${watchData(LOADS)} st %g0, [%g7]`, {}],
  ['a store watch lets loads by, and matches any byte of its word', `${watchData(STORES)} ld [%g7], %g1; here: stb %g0, [%g7 + 3]`, { trap: 0x0b, pc: 'here' }],
  ['the next word does not match', `${watchData(LOADS | STORES)} ld [%g7 + 4], %g1; st %g1, [%g7 + 4]`, {}],
  ['the mask widens the match', `${watchData(LOADS, 24, -32)} ld [%g7 + 32], %g1; here: ld [%g7 + 28], %g1`, { trap: 0x0b, pc: 'here' }],
]));
