/** The translator must leave the very state that the interpreter does, at whatever cycle a run stops. */
import { expect, test } from 'vitest';
import type { Board } from '../../src/sim/board';
import { INTERRUPT_TRAPS, SOFTWARE_TRAPS, Trap } from '../../src/sim/cpu/traps';
import type { FaultRecord } from '../../src/sim/faults/fault';
import { AREA_KINDS } from '../../src/sim/faults/fault-space';
import { decode } from '../../src/sim/isa/decode';
import { disassemble } from '../../src/sim/isa/disassemble';
import { INSTRUCTIONS } from '../../src/sim/isa/instructions';
import { Machine } from '../../src/sim/machine';
import type { Engine, Input, Stop } from '../../src/sim/types';
import { firstDifference } from '../support/first-difference';
import { Random, seeds } from '../support/random';
import { randomProgram } from '../support/random-program';
import { randomFault } from '../support/random-program/faults';
import { HANDLERS, RANDOM_PROGRAM_BOARD, TRAP_TABLE } from '../support/random-program/layout';
import { Service } from '../support/random-program/runtime';

const PROGRAMS = 200;
const CYCLES_PER_PROGRAM = 60_000;
const BATCH_SIZE = 20;
const LEAST_TRANSLATED_SHARE = 0.25;
const LONGEST_STRIDE = 20_000;
const LISTING_LENGTH = 30;
const PROGRAMS_WITH_UPSETS = 60;
/** About one in 5,000 cycles. */
const UPSETS_PER_BIT_SECOND = 0.04;

type Snapshot = ReturnType<Machine['save']>;

const programFor = (seed: number) => randomProgram(seed, { portable: false, passes: 150 });
const newMachine = (engine: Engine, translateAfter = 0, board = RANDOM_PROGRAM_BOARD) =>
  new Machine(board, { engine, translateAfter });
const stateOf = (machine: Machine, stop: Stop) => ({
  stop,
  statistics: machine.statistics(),
  output: machine.takeUartOutput(),
  events: machine.takeEvents(),
  snapshot: machine.save(),
});

function isInDelaySlot(machine: Machine) {
  const { pc, npc } = machine.registers();
  return npc !== pc + 4;
}

/** Finds the earliest stop that shows the difference, and lists the instructions before it. */
function narrowDown(follower: Machine, agreed: Snapshot, differsAt: number) {
  const reference = newMachine('interpreter', 0, follower.board);
  const differenceAt = (cycle: number) => {
    const [expected, actual] = [reference, follower].map((machine) => {
      machine.restore(agreed);
      return stateOf(machine, machine.run(cycle));
    });
    return firstDifference(expected, actual);
  };
  if (!differenceAt(differsAt)) return 'It does not recur from the last snapshot on which they agreed.';
  reference.restore(agreed);
  let [good, bad] = [reference.cycles, differsAt];
  while (bad - good > 1) {
    const middle = Math.floor((good + bad) / 2);
    if (differenceAt(middle)) bad = middle;
    else good = middle;
  }
  const difference = differenceAt(bad);
  reference.restore(agreed);
  const listing = [];
  for (let before = -1; reference.cycles < bad && reference.cycles > before; reference.run(before + 1)) {
    before = reference.cycles;
    const { pc } = reference.registers();
    listing.push(`${before} ${pc.toString(16)} ${disassemble(reference.peekWord(pc) ?? 0, pc)}`);
  }
  return [...listing.slice(-LISTING_LENGTH), `First at cycle ${bad}: ${difference}`].join('\n');
}

/** The reference only ever runs forward, so whatever a snapshot leaves out shows as a difference in the follower. */
function runInLockStep(seed: number, board = RANDOM_PROGRAM_BOARD, hasUpsets = false) {
  const random = new Random(~seed);
  const translateAfter = random.pick([0, 0, 2, 10, 40, 100]);
  const reference = newMachine('interpreter', 0, board);
  let follower = newMachine('jit', translateAfter, board);
  for (const machine of [reference, follower]) machine.load(programFor(seed));
  if (hasUpsets) {
    const areas = AREA_KINDS.filter((kind) => kind !== 'mem').map((kind) => ({ kind }));
    for (const { faults } of [reference, follower])
      faults.stream({ upsetsPerBitSecond: UPSETS_PER_BIT_SECOND, areas, seed });
  }
  let agreed = reference.save();
  let translated = 0;
  const settled: FaultRecord[] = [];

  const advance = (cycle: number, machine = follower) => {
    const before = machine.translatedInstructions;
    const [expected, actual] = [reference, machine].map((each) => stateOf(each, each.run(cycle)));
    translated += machine.translatedInstructions - before;
    const difference = firstDifference(expected, actual);
    if (difference)
      expect.fail(`Seed ${seed}, interpreter against follower: ${difference}\n${narrowDown(machine, agreed, cycle)}`);
    for (const event of expected.events) if (event.kind === 'fate') settled.push(event.record);
    return expected;
  };
  const stride = () => Math.ceil(LONGEST_STRIDE ** Math.sqrt(random.below(1000) / 1000));

  const seekDelaySlot = () => {
    for (let tries = 0; tries < 20 && !isInDelaySlot(reference); tries++) reference.run(reference.cycles + 1);
    agreed = advance(reference.cycles).snapshot;
  };
  const disturbances = [
    [20, () => {}],
    [
      hasUpsets ? 25 : 0,
      () => {
        const faults = Array.from({ length: random.between(1, 5) }, () => randomFault(random, reference));
        for (const machine of [reference, follower]) machine.faults.inject(faults);
        agreed = reference.save();
      },
    ],
    [
      2,
      () => {
        const input = random.pick<Input>([
          { kind: 'uart', uart: random.between(1, 3), bytes: Uint8Array.of(random.word(), random.word()) },
          { kind: 'gpio', mask: 0xffff, levels: random.below(0x1_0000) },
        ]);
        for (const machine of [reference, follower]) machine.apply(input);
        agreed = reference.save();
      },
    ],
    [
      2,
      () => {
        // Back from a future of its own, in which it translated code that the snapshot may not hold.
        seekDelaySlot();
        follower.run(follower.cycles + stride());
        follower.restore(agreed);
      },
    ],
    [
      0.5,
      () => {
        seekDelaySlot();
        const interpreter = newMachine('interpreter', 0, board);
        interpreter.restore(follower.save());
        advance(reference.cycles + stride(), interpreter);
        if (random.chance(0.5)) follower = newMachine('jit', translateAfter, board);
        agreed = interpreter.save();
        follower.restore(agreed);
      },
    ],
  ] as const;

  while (reference.cycles < CYCLES_PER_PROGRAM) {
    const { stop, snapshot } = advance(reference.cycles + stride());
    if (stop.reason !== 'limit') break;
    agreed = snapshot;
    random.weighted(disturbances)();
  }
  return { settled, translated, instructions: reference.statistics().instructions };
}

function translatedShare(runs: ReturnType<typeof runInLockStep>[]) {
  const total = (count: 'translated' | 'instructions') => runs.reduce((sum, run) => sum + run[count], 0);
  return total('translated') / total('instructions');
}

const ALL_SEEDS = seeds(PROGRAMS);
const BATCHES = ALL_SEEDS.flatMap((_, index) =>
  index % BATCH_SIZE ? [] : [ALL_SEEDS.slice(index, index + BATCH_SIZE)],
);

// One program may crash early or keep its cache off, but a batch must really run translated code.
test.each(BATCHES)('seeds from %i', (...batch) => {
  const runs = batch.map((seed) => runInLockStep(seed));
  expect(translatedShare(runs)).toBeGreaterThan(LEAST_TRANSLATED_SHARE);
});

test.each([true, false])('with upsets of every site, and memory EDAC starting as %s', (edac) => {
  const { sram, sdram } = RANDOM_PROGRAM_BOARD;
  const board: Board = { ...RANDOM_PROGRAM_BOARD, sram: { ...sram, edac }, sdram: { ...sdram!, edac } };
  const runs = seeds(PROGRAMS_WITH_UPSETS).map((seed) => runInLockStep(edac ? seed : -seed, board, true));
  if (runs.length < PROGRAMS_WITH_UPSETS) return;
  expect(translatedShare(runs)).toBeGreaterThan(LEAST_TRANSLATED_SHARE);
  const seen = new Set(runs.flatMap(({ settled }) => settled.map(({ fault, fate }) => `${fault.site.kind} ${fate}`)));
  const wanted = [
    ...AREA_KINDS.filter((kind) => kind !== 'mem').map((kind) => `${kind} corrected`),
    ...(edac ? ['mem corrected', 'mem trapped'] : ['mem consumed']),
    ...['mem overwritten', 'reg trapped', 'icache consumed', 'ctrl consumed'],
  ];
  expect(wanted.filter((each) => !seen.has(each))).toEqual([]);
});

test('the programs reach every instruction and every trap', () => {
  const unseen = new Set(INSTRUCTIONS);
  const interrupts = Array.from({ length: 15 }, (_, index) => INTERRUPT_TRAPS + 1 + index);
  const untaken = new Set([...Object.values(Trap), ...interrupts, SOFTWARE_TRAPS + Service.supervisor]);
  for (let seed = 1; seed <= PROGRAMS && unseen.size + untaken.size > 0; seed++) {
    const machine = newMachine('interpreter');
    machine.load(programFor(seed));
    for (let steps = 0; steps < 3000; steps++) {
      const { pc } = machine.registers();
      unseen.delete(decode(machine.peekWord(pc) ?? 0).instruction);
      if (pc >= TRAP_TABLE && pc < HANDLERS) untaken.delete((pc - TRAP_TABLE) >> 4);
      machine.step();
    }
  }
  expect([...unseen].map(({ name, code }) => `${name} ${code}`)).toEqual([]);
  expect([...untaken]).toEqual([]);
});
