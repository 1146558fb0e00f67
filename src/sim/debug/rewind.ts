/** Going backwards, and asking about the past, by replaying a timeline from its checkpoints. */
import { setBits, WORD_BYTES } from '../bits';
import { decode } from '../isa/decode';
import type { Breakpoint, Hit } from './breakpoints';
import { instructionAt } from './inspect';
import type { Timeline } from './timeline';

/** How far a search replays before it lets its caller do something else. */
const SEARCH_STRIDE_CYCLES = 1_000_000;
const FIRST_LOOK_BACK_CYCLES = 256;

export interface ExecutedStep {
  readonly time: number;
  readonly pc: number;
  readonly word: number;
  readonly trapped: boolean;
  readonly result?: number;
}

export interface LastWrite {
  readonly cycle: number;
  readonly pc: number;
  readonly by: 'processor' | 'another master' | 'upset' | 'debugger';
  readonly before: number;
  readonly after: number;
}

/** A search yields now and then. If it is abandoned, the timeline is left where nothing has been passed over. */
export type Search<Result> = Generator<void, Result>;

/** Steps from further and further back up to the present, until `enough` says so or history has no more. */
function replayLastSteps<Note>(timeline: Timeline, step: () => Note | undefined, enough: number): Note[] {
  const now = timeline.cycles;
  const oldest = timeline.checkpoints.first.cycle;
  for (let span = FIRST_LOOK_BACK_CYCLES * enough; ; span *= 8) {
    timeline.goTo(Math.max(oldest, now - span));
    const notes: Note[] = [];
    while (timeline.cycles < now) {
      const note = step();
      if (note !== undefined) notes.push(note);
    }
    // The replay may have begun in the middle of a sleep, where no step starts, so the first note does not count.
    if (notes.length > enough || now - span <= oldest) return notes.slice(-enough);
  }
}

/** Returns false at the start of history. */
export function stepBack(timeline: Timeline): boolean {
  const noteStart = (): number => {
    const start = timeline.cycles;
    timeline.step();
    return start;
  };
  const [previous] = replayLastSteps(timeline, noteStart, 1);
  if (previous !== undefined) timeline.goTo(previous);
  return previous !== undefined;
}

export function recentInstructions(timeline: Timeline, count: number): ExecutedStep[] {
  const { hardware } = timeline.machine;
  const { cpu } = hardware;
  const noteInstruction = (): ExecutedStep | undefined => {
    const { pc, instructions } = cpu.state;
    const { fetches } = cpu.fetchUnit.state;
    const [time, word] = [timeline.cycles, (instructionAt(hardware, pc) ?? 0) >>> 0];
    timeline.step();
    const completed = cpu.state.instructions > instructions;
    if (!completed && (cpu.fetchUnit.state.fetches === fetches || cpu.state.mode === 'asleep')) return undefined;
    const { writes } = decode(word);
    const result = completed && writes !== 0 ? { result: cpu.read(setBits(writes)[0]) >>> 0 } : {};
    return { time, pc, word, trapped: !completed, ...result };
  };
  return count > 0 ? replayLastSteps(timeline, noteInstruction, count) : [];
}

/**
 * Replays the stretches between checkpoints, newest first, until `scan` finds something in one. `scan` runs up to the
 * cycle that it is given, and returns what it found last.
 */
function* searchBackwards<Found>(
  timeline: Timeline,
  scan: (until: number) => Found | undefined,
): Search<Found | undefined> {
  let end = timeline.cycles;
  try {
    for (let from; (from = timeline.checkpoints.atOrBefore(end - 1)); end = from.cycle) {
      timeline.goTo(from.cycle);
      let found: Found | undefined;
      while (timeline.cycles < end) {
        found = scan(Math.min(end, timeline.cycles + SEARCH_STRIDE_CYCLES)) ?? found;
        yield;
      }
      if (found) return found;
    }
    return undefined;
  } finally {
    timeline.goTo(end);
  }
}

/** Goes to the latest earlier stop at a breakpoint, or else to the start of history. */
export function* runBackwards(timeline: Timeline): Search<Hit | undefined> {
  const origin = timeline.cycles;
  const found = yield* searchBackwards(timeline, (until) => {
    let last: { cycle: number; hit: Hit } | undefined;
    while (timeline.cycles < until) {
      const stop = timeline.run(until);
      if (stop.reason !== 'breakpoint') break;
      if (timeline.cycles < origin) last = { cycle: timeline.cycles, hit: stop };
      timeline.passCurrentStop();
    }
    return last;
  });
  if (found) timeline.goTo(found.cycle);
  return found?.hit;
}

/** Leaves the timeline where it was. */
export function* findLastWrite(timeline: Timeline, address: number): Search<LastWrite | undefined> {
  const { machine } = timeline;
  const { cpu, memory } = machine.hardware;
  const origin = timeline.cycles;
  const word = address - (address % WORD_BYTES);
  const watch = new Map<number, Breakpoint>([
    [0, { kind: 'data', address: word, length: WORD_BYTES, access: 'write' }],
  ]);
  const value = (): number => machine.peekWord(word) ?? 0;

  const scan = (until: number): LastWrite | undefined => {
    let last: LastWrite | undefined;
    while (timeline.cycles < until) {
      let before = value();
      const note = (by: LastWrite['by'], cycle = timeline.cycles, pc = cpu.state.pc): void => {
        last = { cycle, pc, by, before, after: (before = value()) };
      };
      const { snoop } = memory.bus;
      memory.bus.snoop = (written) => {
        snoop(written);
        if (written - (written % WORD_BYTES) === word) note('another master');
      };
      // Upsets and the debugger act between instructions, so running from one such moment to the next finds them.
      const change = timeline.checkpoints.changeAfter(timeline.cycles);
      const stop = timeline.run(
        Math.min(until, change?.cycle ?? until, Math.max(machine.faults.dueAt, timeline.cycles + 1)),
      );
      memory.bus.snoop = snoop;
      if (value() !== before)
        note(change?.cycle === timeline.cycles && change.changedBy === 'debugger' ? 'debugger' : 'upset');
      if (stop.reason !== 'breakpoint' || timeline.cycles >= until) continue;
      const [cycle, { pc, instructions }] = [timeline.cycles, cpu.state];
      timeline.step();
      if (cpu.state.instructions > instructions) note('processor', cycle, pc);
    }
    return last;
  };
  try {
    return yield* searchBackwards(timeline, (until) => timeline.withBreakpoints(watch, () => scan(until)));
  } finally {
    timeline.goTo(origin);
  }
}
