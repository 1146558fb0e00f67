/** Commands that say where the program stops. */
import { hex } from '../../../formats/hex';
import { Refusal } from '../../../shared/refusal';
import type { BreakpointOptions, BreakpointPlace, SourceBreakpoint } from '../../../shared/source-debug';
import type { DataAccess } from '../../../shared/debug';
import { Trap, trapName } from '../../../sim/cpu/traps';
import { parseWholeNumber } from '../../faults/address-text';
import type { Command, Context } from '../command';
import { counted, positionText } from '../layout';

const LAST_TRAP = 0xff;
const TRAPS_BY_NAME = new Map<string, number>(Object.entries(Trap));
const CLAUSES = /^(.+?)(?:\s+if\s+(.+?))?(?:\s+hit\s+([\d<>=%].*?))?(?:\s+log\s+"(.*)")?$/s;
const CLAUSE_HELP = [
  'Any of these may follow, in this order:',
  '  if EXPRESSION  count an arrival as a hit only if this is true',
  '  hit N          stop from the Nth hit on; "hit == N" at that one alone, "hit % N" at every Nth',
  '  log "TEXT"     print the text, with each {EXPRESSION} filled in, and go on',
];
const WATCH_NAMES: Readonly<Record<DataAccess, string>> = { write: 'writes of', read: 'reads of', any: 'accesses to' };

export const BREAKPOINT_COMMANDS: readonly Command[] = [
  {
    ...breaking('break', 'stop at FILE:LINE, a function or an address; alone, list the breakpoints', {}),
    aliases: ['b', 'bp'],
  },
  breaking('tbreak', 'stop there once', { temporary: true }),
  breaking('hbreak', "stop there by one of the chip's comparators, leaving memory alone", { hardware: true }),
  watching('watch', 'stop when a variable, or the word at an address, changes', 'write'),
  watching('rwatch', 'stop when it is read', 'read'),
  watching('awatch', 'stop when it is read or written', 'any'),
  {
    name: 'catch',
    usage: 'TRAP|edac',
    summary: 'stop at a trap, by its type or name, or when EDAC or parity finds an error',
    words: [1, 1],
    completes: [['edac', ...TRAPS_BY_NAME.keys()]],
    run: (context, [what]) => add(context, what === 'edac' ? { kind: what } : { kind: 'trap', type: parseTrap(what) }),
  },
  {
    name: 'delete',
    aliases: ['d'],
    usage: '[NUMBER]...',
    summary: 'delete these breakpoints, or all',
    words: [0, Infinity],
    async run(context, words) {
      const ids = chosen(context, words);
      for (const id of ids) await context.session.debugger.removeBreakpoint(id);
      context.print(`deleted ${counted(ids.length, 'breakpoint')}`);
    },
  },
  switching('disable', 'turn these breakpoints off, or all', true),
  switching('enable', 'turn them on again', false),
];

export function listBreakpoints({ session, print }: Context): void {
  const all = session.debugger.breakpoints();
  if (all.length === 0) print('no breakpoints');
  for (const breakpoint of all) print(`${breakpointText(breakpoint)}; ${counted(breakpoint.hits, 'hit')}`);
}

function breaking(name: string, summary: string, flags: { hardware?: boolean; temporary?: boolean }): Command {
  return {
    name,
    usage: '[LOCATION]',
    summary,
    details: CLAUSE_HELP,
    words: [0, 1],
    isVerbatim: true,
    completes: ['symbol'],
    inGdb: name,
    run(context, [text]) {
      if (text === undefined) return listBreakpoints(context);
      const [location, options] = splitClauses(text);
      return add(context, { kind: 'code', location, ...flags, ...options });
    },
  };
}

function watching(name: string, summary: string, access: DataAccess): Command {
  return {
    name,
    usage: 'EXPRESSION|ADDRESS',
    summary,
    details: CLAUSE_HELP,
    words: [1, 1],
    isVerbatim: true,
    completes: ['symbol'],
    inGdb: name,
    run(context, [text]) {
      const [subject, options] = splitClauses(text);
      const expression = /^0x[\da-f]+$/i.test(subject) ? `*(unsigned int *)${subject}` : subject;
      return add(context, { kind: 'data', expression, access, frame: context.session.frame, ...options });
    },
  };
}

function switching(name: string, summary: string, disabled: boolean): Command {
  return {
    name,
    usage: '[NUMBER]...',
    summary,
    words: [0, Infinity],
    async run(context, words) {
      for (const id of chosen(context, words)) {
        context.print(breakpointText(await context.session.debugger.changeBreakpoint(id, { disabled })));
      }
    },
  };
}

async function add({ session, print }: Context, request: BreakpointPlace & BreakpointOptions): Promise<void> {
  print(breakpointText(await session.debugger.addBreakpoint(request)));
}

function splitClauses(text: string): [string, BreakpointOptions] {
  const [, subject, condition, hitCondition, logMessage] = CLAUSES.exec(text)!;
  return [subject, { condition, hitCondition, logMessage }];
}

/** All are checked before any is touched. */
function chosen({ session }: Context, words: readonly string[]): number[] {
  const ids = session.debugger.breakpoints().map(({ id }) => id);
  const unknown = words.find((word) => !ids.map(String).includes(word));
  if (unknown !== undefined) throw new Refusal(`there is no breakpoint ${unknown}`);
  return words.length === 0 ? ids : ids.filter((id) => words.includes(String(id)));
}

function parseTrap(text: string): number {
  const type = TRAPS_BY_NAME.get(text) ?? parseWholeNumber(text);
  if (type !== undefined && type <= LAST_TRAP) return type;
  throw new Refusal(`"${text}" is not edac, a trap type up to 0xff, or a name such as divide_exception`);
}

function breakpointText(breakpoint: SourceBreakpoint): string {
  const { condition, hitCondition, logMessage, temporary, disabled } = breakpoint.request;
  const notes = [
    condition && `if ${condition}`,
    hitCondition && `hit ${hitCondition}`,
    logMessage && `log "${logMessage}"`,
    temporary && 'once',
    disabled && 'disabled',
  ];
  return [placeText(breakpoint), ...notes.filter(Boolean)].join(', ');
}

function placeText({ id, request, positions }: SourceBreakpoint): string {
  switch (request.kind) {
    case 'code':
      return `${request.hardware ? 'hardware ' : ''}breakpoint ${id} at ${positions.map(positionText).join(' and ')}`;
    case 'data':
      return `watchpoint ${id} on ${WATCH_NAMES[request.access ?? 'write']} ${request.expression}`;
    case 'trap':
      return `breakpoint ${id} on ${trapName(request.type)} (trap ${hex(request.type, 2)})`;
    case 'edac':
      return `breakpoint ${id} on EDAC and parity errors`;
  }
}
