import { hex } from '../../../formats/hex';
import { formatSize, HERTZ } from '../../../shared/quantity';
import { Refusal } from '../../../shared/refusal';
import type { Variable } from '../../../shared/source-debug';
import { describePlace } from '../../target/describe-place';
import type { Command, Context } from '../command';
import { bareWord, columns, counted } from '../layout';
import { listBreakpoints } from './breakpoints';
import { printChipRegisters } from './chip-registers';

interface Topic {
  readonly summary: string;
  /** What may follow, if anything may. */
  readonly usage?: string;
  show(context: Context, word?: string): Promise<void> | void;
}

const TOPICS = new Map(
  Object.entries<Topic>({
    sys: { summary: 'the target, its memory, and what it cannot do', show: printSystem },
    reg: {
      usage: '[NAME]',
      summary: "the chip's registers; with a name, a block or an address, field by field",
      show: printChipRegisters,
    },
    icache: { summary: 'the valid lines of the instruction cache', show: (context) => printCache(context, 'icache') },
    dcache: { summary: 'the valid lines of the data cache', show: (context) => printCache(context, 'dcache') },
    counts: { summary: 'cycles, instructions, cache hits and corrected errors since the load', show: printCounts },
    break: { summary: 'the breakpoints', show: listBreakpoints },
    locals: {
      summary: 'the parameters and variables of the chosen frame',
      show: (context) => printVariables(context, 'locals'),
    },
    globals: { summary: 'the variables of its source file', show: (context) => printVariables(context, 'globals') },
    faults: { summary: 'the injected faults that are pending or latent', show: printFaults },
    ports: { summary: "this computer's serial ports", show: printPorts },
  }),
);

export const INFO: Command = {
  name: 'info',
  aliases: ['i'],
  usage: '[TOPIC]',
  summary: `tell about ${[...TOPICS.keys()].join(', ')}`,
  details: columns([...TOPICS].map(([name, { usage = '', summary }]) => ['', `info ${name} ${usage}`, summary])),
  words: [0, 2],
  completes: [[...TOPICS.keys()], 'chip-register'],
  run(context, [name = 'sys', word]) {
    const topic = TOPICS.get(name);
    if (!topic) throw new Refusal(`info has no topic "${name}"; it has ${[...TOPICS.keys()].join(', ')}`);
    if (word !== undefined && !topic.usage) throw new Refusal(`usage: info ${name}`);
    return topic.show(context, word);
  },
};

function printTable({ print }: Context, rows: readonly string[][], whenEmpty = ''): void {
  for (const line of rows.length > 0 ? columns(rows) : [whenEmpty]) print(line);
}

async function printSystem(context: Context): Promise<void> {
  const { target, board } = context.session;
  const { name, chip, lacks } = await target.describe();
  const memories = Object.entries({ PROM: board.prom, SRAM: board.sram, SDRAM: board.sdram });
  printTable(context, [
    ['target', name],
    ['chip', chip],
    ['board', `${board.name}, ${board.clockHz / HERTZ.factors.MHz} MHz`],
    ...memories.flatMap(([kind, memory]) =>
      memory?.banks ? [[kind, `${counted(memory.banks, 'bank')} of ${formatSize(memory.bankSize)}`]] : [],
    ),
    ...Object.entries(lacks).map(([feature, reason]) => [`no ${feature}`, reason]),
  ]);
}

async function printCache(context: Context, cache: 'icache' | 'dcache'): Promise<void> {
  const lines = await context.session.target.cacheLines(cache);
  const rows = lines.map(({ way, set, address, words }) => [
    `${way}`,
    `${set}`,
    hex(address),
    words.map(bareWord).join(' '),
  ]);
  printTable(context, rows.length > 0 ? [['WAY', 'SET', 'ADDRESS', 'WORDS'], ...rows] : [], 'no line is valid');
}

async function printCounts(context: Context): Promise<void> {
  const { target } = context.session;
  const lack = (await target.describe()).lacks['cycle-counts'];
  if (lack) throw new Refusal(lack);
  const { cycles, seconds, instructions, icache, dcache, errors } = await target.progress();
  printTable(context, [
    ['cycles', `${cycles} (${seconds} s)`],
    ['instructions', `${instructions}`],
    ['icache', `hits ${icache.hits}, misses ${icache.misses}, parity errors ${errors.icacheParity}`],
    ['dcache', `hits ${dcache.hits}, misses ${dcache.misses}, parity errors ${errors.dcacheParity}`],
    ['memory errors', `corrected ${errors.memoryCorrected}, uncorrectable ${errors.memoryUncorrectable}`],
    ['register errors', `corrected ${errors.registerCorrected}, uncorrectable ${errors.registerUncorrectable}`],
  ]);
}

async function printVariables(context: Context, scope: 'locals' | 'globals'): Promise<void> {
  const { session } = context;
  const variables: Variable[] = await session.debugger[scope]({ frame: session.frame });
  const rows = variables.map(({ name, value }) => [`${name} = ${value}`]);
  printTable(context, rows, `no ${scope}`);
}

async function printFaults(context: Context): Promise<void> {
  const faults = await context.session.target.unsettledFaults();
  const rows = faults.map(({ fault, fate, struck, note }) => [
    fault,
    fate,
    struck ? `struck ${describePlace(struck)}` : '',
    note ?? '',
  ]);
  printTable(context, rows, 'no fault is pending or latent');
}

async function printPorts(context: Context): Promise<void> {
  // The native module loads only when it is needed.
  const { listSerialPorts } = await import('../../link/list-ports');
  const rows = (await listSerialPorts()).map(({ path, description }) => [path, description ?? '']);
  printTable(context, rows, 'no serial ports');
}
