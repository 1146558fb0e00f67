/** Random programs give the same registers, flags, FSR, traps and memory on QEMU and on both engines. */
import { expect, test } from 'vitest';
import { disassemble } from '../../src/sim/isa/disassemble';
import { Machine } from '../../src/sim/machine';
import type { Engine, Program } from '../../src/sim/types';
import { QEMU_UART_DATA, runOnQemu } from '../support/qemu';
import { seeds } from '../support/random';
import { randomProgram } from '../support/random-program';
import { Cond, g0, g1, g2, g3, g4, g5, g6, imm, type Assembler } from '../support/random-program/assembler';
import * as layout from '../support/random-program/layout';

const OPTIONS = { portable: true, passes: 2 };
const CYCLE_LIMIT = 20_000_000;
const ENTRY_WORDS = layout.LOG_FIELDS.length;
const STACK_SIZE = 0x1000;

/** What is compared after the log, whose length varies. */
const REGIONS = [
  { address: layout.FINAL_STATE, size: layout.FINAL_STATE_SIZE },
  { address: layout.STACK_TOP - STACK_SIZE, size: STACK_SIZE },
  ...Array.from({ length: layout.DATA_WAYS }, (_, way) => ({
    address: layout.DATA + way * layout.WAY_SIZE,
    size: layout.DATA_SIZE,
  })),
  { address: layout.LOG_LENGTH, size: 4 },
];

const hex = (value: number) => (value >>> 0).toString(16).padStart(8, '0');
const wordsOf = ({ address, size }: (typeof REGIONS)[number]) =>
  Array.from({ length: size / 4 }, (_, index) => address + 4 * index);

function sendResults(code: Assembler) {
  const [from, left, uart, byte] = [g1, g2, g3, g4];
  const send = (address: number) => {
    code.set(address, from);
    const next = code.place();
    code.op('ldub', from, g0, byte);
    code.op('st', uart, g0, byte);
    code.op('subcc', left, imm(1), left);
    code.branch(Cond.g, next);
    code.op('add', from, imm(1), from);
  };
  code.set(QEMU_UART_DATA, uart);
  for (const { address, size } of REGIONS) {
    code.set(size, left);
    send(address);
  }
  code.set(layout.LOG_LENGTH, g5);
  code.op('ld', g5, g0, left);
  code.set(layout.LOG_SIZE, g6);
  code.op('subcc', left, g6, g0);
  code.branch(Cond.g, code.ahead(2), { annul: true });
  code.mov(g6, left);
  send(layout.LOG);
  code.trap(0);
}

function qemuMemory(seed: number) {
  const output = runOnQemu(randomProgram(seed, { ...OPTIONS, exit: sendResults }));
  const fixed = REGIONS.flatMap(wordsOf);
  const log = wordsOf({ address: layout.LOG, size: output.length - 4 * fixed.length });
  // The log goes first, as its first difference is nearest to the cause.
  const words = [...fixed, ...log].map((address, index) => ({ address, value: output.readUInt32BE(4 * index) }));
  return [...words.slice(fixed.length), ...words.slice(0, fixed.length)];
}

function run(program: Program, engine: Engine) {
  const machine = new Machine(layout.RANDOM_PROGRAM_BOARD, { engine, translateAfter: 0 });
  machine.load(program);
  expect(machine.run(CYCLE_LIMIT).reason).toBe('exit');
  return machine;
}

/** Names a word, and for one in the log shows the code that led to the trap. */
function describeWord(machine: Machine, address: number) {
  if (address < layout.LOG) return `word at ${hex(address)}`;
  const field = ((address - layout.LOG) / 4) % ENTRY_WORDS;
  const entry = layout.LOG_FIELDS.map((_, index) => machine.peekWord(address + 4 * (index - field))!);
  const pc = entry[layout.LOG_FIELDS.indexOf('pc')];
  const listing = wordsOf({ address: pc - 60, size: 64 }).map(
    (at) => `${hex(at)} ${disassemble(machine.peekWord(at)!, at)}`,
  );
  return [...listing, `${layout.LOG_FIELDS[field]} in the log entry ${entry.map(hex).join(' ')}`].join('\n');
}

test.each(seeds(30))('seed %i', (seed) => {
  const expected = qemuMemory(seed);
  const program = randomProgram(seed, OPTIONS);
  for (const engine of ['interpreter', 'jit'] as const) {
    const machine = run(program, engine);
    const wrong = expected.find(({ address, value }) => machine.peekWord(address)! >>> 0 !== value);
    if (wrong) {
      const values = `${engine} ${hex(machine.peekWord(wrong.address)!)}, QEMU ${hex(wrong.value)}`;
      expect.fail(`${describeWord(machine, wrong.address)}: ${values}`);
    }
    if (engine === 'jit') expect(machine.translatedInstructions).toBeGreaterThan(0);
  }
});
