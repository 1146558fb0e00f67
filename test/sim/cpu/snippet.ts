/** Runs a few lines of assembly up to their first trap or their end, and says what the processor then holds. */
import { readFileSync } from 'node:fs';
import { beforeAll, expect, test } from 'vitest';
import { parseImage, type Image } from '../../../src/formats/image';
import { SOFTWARE_TRAPS } from '../../../src/sim/cpu/traps';
import { Machine } from '../../../src/sim/machine';
import type { Engine } from '../../../src/sim/types';
import { RANDOM_PROGRAM_BOARD } from '../../support/random-program/layout';
import { buildAssembly } from '../../support/toolchain';

export const ENGINES = ['interpreter', 'jit'] as const;
const END_TRAP = 0xff;
const CYCLE_LIMIT = 5000;
const FSR_VERSION = 0xe_0000;

const COMMON = `
  .macro setpsr value; set \\value, %l7; wr %l7, %psr; nop; nop; nop; .endm
  .macro user; setpsr 0x1024; .endm
  .macro setreg value, register; set \\value, %l7; wr %l7, \\register; nop; nop; nop; .endm
  .macro poke address, value; set \\address, %l6; set \\value, %l7; st %l7, [%l6]; .endm
  .macro loadf value, register; set \\value, %l7; st %l7, [%g7]; ld [%g7], \\register; nop; nop; nop; .endm

  .data
  .align 64
data: .skip 64
afterTrap: .word 0

  .text
table:
  .rept 256
  sethi %hi(afterTrap), %l3; ld [%l3 + %lo(afterTrap)], %l3; jmp %l3; nop
  .endr
  .global _start
_start:
halt:
  ba halt; nop`;

/**
 * A snippet starts in window 4 in supervisor mode, with traps and the FPU on and with WIM, Y, FSR, the flags and the
 * globals clear, but for %g7, which points at `data`. It runs twice, so that the second time is from a warm cache and
 * on translated code.
 */
const frame = (snippet: string) => `
entry:
  poke afterTrap, again
  ba,a begin
again:
  poke afterTrap, halt
begin:
  setpsr 0x1084
  poke 0x80000090, 0
  poke 0x80000098, 0
  .irp register, %wim, %y, %asr18, %asr24, %asr25, %asr26, %asr27, %asr28, %asr29, %asr30, %asr31
  wr %g0, \\register
  .endr
  .irp register, %g1, %g2, %g3, %g4, %g5, %g6
  clr \\register
  .endr
  set data, %g7
  loadf 0, %fsr
  setreg table, %tbr
  setpsr 0x10a4
  ${snippet}
end:
  ta ${END_TRAP - SOFTWARE_TRAPS}`;

/** The labels that each case has its own of, so that one build serves many cases. */
const OWN_LABELS = /\b(entry|again|begin|here|next|end)\b/g;

export function assemble(source: string) {
  return parseImage(readFileSync(buildAssembly(source, { flags: ['-Wa,-Aleon,--no-warn'] })));
}

export function newMachine(engine: Engine) {
  return new Machine(RANDOM_PROGRAM_BOARD, { engine, translateAfter: 0 });
}

function outcome(machine: Machine) {
  const stop = machine.run(CYCLE_LIMIT);
  const { psr, tbr, y, fsr, integer, float } = machine.registers();
  const named = (prefix: string, values: readonly number[]) => values.map((value, index) => [prefix + index, value]);
  const type = (tbr >> 4) & 0xff;
  return {
    ...Object.fromEntries([...named('g', integer.slice(0, 8)), ...named('f', float)]),
    y,
    fsr: (fsr & ~FSR_VERSION) >>> 0,
    icc: [...'NZVC'].filter((_, index) => psr & (0x80_0000 >> index)).join(''),
    /** What the handler sees. */
    psr: psr & 0x3fff,
    staleSp: integer[14],
    trap: stop.reason !== 'limit' || type === END_TRAP ? undefined : type,
    pc: stop.reason === 'error-mode' ? stop.trap.pc : integer[17],
    npc: integer[18],
    errorMode: stop.reason === 'error-mode' ? stop.trap.type : undefined,
  };
}

/** An expected address may be given as the name of a label. Unless a case names a trap, it must take none. */
export type Case = readonly [title: string, snippet: string, expected: Record<string, number | string>];

export function testCases(cases: readonly Case[]) {
  let image: Image;
  beforeAll(() => {
    const framed = cases.map(([, snippet], index) => frame(snippet).replace(OWN_LABELS, `$1_${index}`));
    image = assemble([COMMON, ...framed].join('\n'));
  });
  cases.forEach(([title, , expected], index) => {
    const addressOf = (label: string) => image.symbols.named(`${label}_${index}`)!.address;
    const resolve = (name: string, value: number | string) => {
      if (typeof value === 'number') return value >>> 0;
      return name === 'icc' ? value : addressOf(value);
    };
    test(title, () => {
      const wanted = Object.fromEntries(Object.entries(expected).map(([name, value]) => [name, resolve(name, value)]));
      for (const engine of ENGINES) {
        const machine = newMachine(engine);
        machine.load({ segments: image.segments, entry: addressOf('entry') });
        expect(outcome(machine), engine).toMatchObject({ trap: undefined, errorMode: undefined, ...wanted });
      }
    });
  });
}
