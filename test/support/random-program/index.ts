/** Seeded random programs that loop, trap and recover, built from the simulator's own instruction table. */
import { DOUBLE, edgyFloat, edgyInteger } from '../float-patterns';
import { Random } from '../random';
import { Assembler, Cond, Label, g0, g4, imm } from './assembler';
import { CHIP_SINGLES, CHIP_SNIPPETS, startInterrupts } from './chip-snippets';
import { ERROR_SNIPPETS } from './error-snippets';
import { CHIP_FLOAT_SINGLES, FLOAT_SNIPPETS, PORTABLE_FLOAT_SINGLES } from './float-snippets';
import { FLOW_SNIPPETS, callRoutine, leafRoutine, windowedRoutine } from './flow-snippets';
import { INTEGER_SINGLES, INTEGER_SNIPPETS } from './integer-snippets';
import * as layout from './layout';
import { emitFinish, emitStart, emitTrapHandling } from './runtime';
import { Writer, type Menu, type Plan } from './writer';

export interface ProgramOptions {
  /** Keep to what SPARC V8 defines and QEMU gets right, and log results as they come. */
  portable: boolean;
  /** How many times the main loop runs. */
  passes: number;
  /** The code at EXIT, entered with traps off. */
  exit?: (code: Assembler) => void;
}

/** Each program drops some kinds of snippet and stresses others, so that rare kinds also meet in tight loops. */
function skewed(random: Random, menu: Menu): Menu {
  return menu.map(([weight, snippet]) => [weight * random.pick([0, 0, 1, 1, 1, 4]), snippet]);
}

/** Or it has only a few kinds, whatever their usual weight, so that they run over and over. */
function focused(random: Random, menu: Menu): Menu {
  return Array.from({ length: random.between(2, 5) }, () => [8, random.pick(menu)[1]]);
}

function planFor(random: Random, portable: boolean): Plan {
  const singles = [
    ...INTEGER_SINGLES,
    ...PORTABLE_FLOAT_SINGLES,
    ...(portable ? [] : [...CHIP_FLOAT_SINGLES, ...CHIP_SINGLES]),
  ];
  const snippets = [
    ...INTEGER_SNIPPETS,
    ...FLOW_SNIPPETS,
    ...FLOAT_SNIPPETS,
    ...(portable ? [] : [...CHIP_SNIPPETS, ...ERROR_SNIPPETS]),
  ];
  return {
    portable,
    singles: [singles[0], ...skewed(random, singles)],
    snippets: [
      [12, (writer) => writer.single(random.between(1, 5))],
      ...(!portable && random.chance(0.6) ? focused : skewed)(random, snippets),
    ],
    favourites: Array.from({ length: random.between(3, 8) }, () => random.pick(layout.FREE_REGISTERS)),
  };
}

function emitData(code: Assembler, random: Random) {
  for (let way = 0; way < layout.DATA_WAYS; way++) {
    code.origin(layout.DATA + way * layout.WAY_SIZE);
    for (let offset = 0; offset < layout.DATA_SIZE; offset += 8) {
      const ordinary = edgyFloat(random, DOUBLE, DOUBLE.bias + random.between(-8, 8));
      code.word(random.chance(0.5) ? Number(ordinary >> 32n) : edgyInteger(random));
      code.word(edgyInteger(random));
    }
  }
}

/** Routines that share a set of the instruction cache, called before a loop and inside it. */
function callRivals(writer: Writer, rivals: Label[]) {
  const { random, code } = writer;
  const pool = rivals.slice(random.below(rivals.length - 1));
  callRoutine(writer, random.pick(pool));
  code.set(3, layout.TURN_COUNTER);
  const again = code.place();
  for (let count = random.between(2, 6); count > 0; count--) callRoutine(writer, random.pick(pool));
  code.op('subcc', layout.TURN_COUNTER, imm(1), layout.TURN_COUNTER);
  code.branch(Cond.g, again);
  code.nop();
}

export function randomProgram(seed: number, { portable, passes, exit = (code) => code.trap(0) }: ProgramOptions) {
  const random = new Random(seed);
  const code = new Assembler();
  const [passCounter, ...counters] = layout.LOOP_COUNTERS;
  const writer = new Writer(random, code, planFor(random, portable), { counters, callees: [], leaf: false, depth: 3 });
  emitTrapHandling(code);
  emitData(code, random);

  const leafAt = (address: number) => {
    code.origin(address);
    return leafRoutine(writer, 0);
  };
  const rivals = layout.RIVAL_ROUTINES.map(leafAt);
  if (!portable) [layout.PROM_ROUTINE, layout.SDRAM_ROUTINE].forEach(leafAt);

  if (!portable) {
    // A watchdog reset starts the program again.
    code.origin(0);
    code.call(new Label(layout.ENTRY));
    code.nop();
  }

  const main = new Label();
  code.origin(layout.ENTRY);
  emitStart(code);
  code.branch(Cond.always, main, { annul: true });
  const callees = [random.pick(rivals), leafRoutine(writer, 2), leafRoutine(writer, 1)];
  for (let count = random.between(1, 3); count > 0; count--) callees.push(windowedRoutine(writer, [...callees]));

  code.place(main);
  if (!portable && random.chance(0.4)) startInterrupts(writer);
  code.set(passes, passCounter);
  const top = code.place();
  // Without fresh bits, registers settle and every pass is the same.
  code.set(random.word() | 1, g4);
  code.op('umul', passCounter, g4, g4);
  writer.fold(g4);
  for (const register of writer.plan.favourites.slice(0, 3)) code.op('xor', register, layout.CHECKSUM, register);
  writer.within({ callees }).block(portable ? 80 : random.between(3, 14));
  if (random.chance(0.3)) callRivals(writer, rivals);
  code.op('subcc', passCounter, imm(1), passCounter);
  code.branch(Cond.g, top);
  code.mov(g0, layout.SPARE);
  emitFinish(code);

  code.origin(layout.EXIT);
  exit(code);
  return code.link(layout.ENTRY);
}
