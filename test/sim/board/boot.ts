/** Builds boot images, and starts programs in ways that `run` does not. */
import { readFileSync } from 'node:fs';
import { expect } from 'vitest';
import { parseImage } from '../../../src/formats/image';
import { Machine } from '../../../src/sim/machine';
import { firstDifference } from '../../support/first-difference';
import { addressOf, ENGINES, TEST_BOARD } from '../../support/machine';
import { buildAssembly } from '../../support/toolchain';

const MACROS = `
  .macro poke address, value; set \\address, %g6; set \\value, %g7; st %g7, [%g6]; .endm
  .macro peek address, register; set \\address, %g6; ld [%g6], \\register; .endm`;

/** Sets MCFG2 for the test board: 32 bits wide, banks of 512 KiB. */
export const SET_UP_SRAM = 'poke 0x80000004, 0xc20';

export function promImage(text: string, address = 0) {
  const linkerScript = `ENTRY(_start) SECTIONS { . = ${address}; .text : { *(.text) } }`;
  const source = `${MACROS}\n.global _start\n${text.includes('_start:') ? '' : '_start:'}\n${text}\nta 0`;
  return parseImage(readFileSync(buildAssembly(source, { linkerScript })));
}

/** Runs on both engines, and insists that they end in the same state. */
export function start(program, { board = TEST_BOARD, limit = 50_000_000, ...options } = {}) {
  const [reference, translated] = ENGINES.map((engine) => {
    const machine = new Machine(board, { engine, translateAfter: 0 });
    machine.load(program, options);
    return { machine, seen: { stop: machine.run(limit), events: machine.takeEvents(), state: machine.save() } };
  });
  expect(firstDifference(reference.seen, translated.seen)).toBeFalsy();
  const { machine, seen } = translated;
  return { machine, ...seen, o: machine.registers().integer.slice(8, 16), at: (name) => addressOf(program, name) };
}
