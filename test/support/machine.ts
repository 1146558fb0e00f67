/** Runs small programs on a test board. */
import { readFileSync } from 'node:fs';
import { expect } from 'vitest';
import { parseImage } from '../../src/formats/image';
import type { Board } from '../../src/sim/board';
import { Machine } from '../../src/sim/machine';
import type { Engine } from '../../src/sim/types';
import { firstDifference } from './first-difference';
import { buildAssembly, buildC } from './toolchain';

const MIB = 1024 * 1024;
const NO_WAITS = { width: 32, readWaitStates: 0, writeWaitStates: 0 } as const;
const CYCLE_LIMIT = 50_000_000;

export const ENGINES = ['interpreter', 'jit'] as const;

export const TEST_BOARD: Board = {
  name: 'test',
  chip: 'bm3803',
  clockHz: 100_000_000,
  prom: { banks: 1, bankSize: MIB / 8, ...NO_WAITS },
  sram: { banks: 4, bankSize: MIB / 2, ...NO_WAITS },
};

/** In assembly, `poke` and `peek` use %g6 and %g7, and `data` is 64 KiB of RAM aligned to a cache way. */
const frame = (text: string) => `
  .macro poke address, value; set \\address, %g6; set \\value, %g7; st %g7, [%g6]; .endm
  .macro peek address, register; set \\address, %g6; ld [%g6], \\register; .endm
  .global _start
_start:
  ${text}
end:
  ta 0
  .section .bss
  .align 8192
data: .skip 65536`;

export type TestProgram = ReturnType<typeof parseImage>;

/** Starts with traps off, so any trap ends the run. */
export const assembly = (text: string): TestProgram =>
  parseImage(readFileSync(buildAssembly(frame(text), { flags: ['-Wa,-Aleon,--no-warn'] })));

/** With the workloads' start-up code, which logs traps in `trap_log` and goes on. */
export const cProgram = (text: string): TestProgram => parseImage(readFileSync(buildC(`#include "board.h"\n${text}`)));

export const addressOf = (program: TestProgram, symbol: string) => program.symbols.named(symbol)!.address;

export function loaded(program: TestProgram, board = TEST_BOARD, engine: Engine = 'interpreter') {
  const machine = new Machine(board, { engine, translateAfter: 0 });
  machine.load(program);
  return machine;
}

export const consoleText = (machine: Machine) =>
  Buffer.concat(machine.takeUartOutput().map(({ bytes }) => bytes)).toString('latin1');

export interface RunOptions {
  board?: Board;
  limit?: number;
  /** Called after the load. */
  prepare?: (machine: Machine) => void;
}

/** Runs on both engines, insists that they end in the same state, and returns what one of them shows. */
export function run(program: TestProgram | string, { board, limit = CYCLE_LIMIT, prepare }: RunOptions = {}) {
  const image = typeof program === 'string' ? assembly(program) : program;
  const [reference, translated] = ENGINES.map((engine) => {
    const machine = loaded(image, board, engine);
    prepare?.(machine);
    const stop = machine.run(limit);
    machine.drainUarts();
    return {
      machine,
      seen: { stop, output: consoleText(machine), events: machine.takeEvents(), state: machine.save() },
    };
  });
  expect(firstDifference(reference.seen, translated.seen)).toBeFalsy();
  const { machine, seen } = translated;
  const { integer } = machine.registers();
  return {
    machine,
    stop: seen.stop,
    output: seen.output,
    events: seen.events,
    /** %o0–%o7 and %l0–%l7. */
    o: integer.slice(8, 16),
    l: integer.slice(16, 24),
    at: (symbol: string) => addressOf(image, symbol),
  };
}
