/** Replays the clean run with probes, to learn its reads and writes without storing them. */
import type { Site } from '../../../sim/faults/fault';
import type { Touch } from '../../../sim/faults/ledger';
import { probe } from '../../../sim/faults/probe';
import type { Moment } from '../../../sim/types';
import type { CleanRun } from './clean-run';
import type { Playback } from './playback';
import type { Interval, Sample } from './types';

/** What the clean run does with a word after the moment at which an upset would strike it. */
export interface Finding {
  readonly struck: Moment;
  /** A name for the stored word. */
  readonly word: string;
  readonly memoryMap: number;
  /** Undefined if it is never touched again. */
  first?: { readonly touch: Touch; readonly cycle: number };
}

/** A finding for each upset whose site can be probed. */
export function survey(
  playback: Playback,
  clean: CleanRun,
  upsets: readonly Sample[number][],
): Map<Sample[number], Finding> {
  const findings = new Map<Sample[number], Finding>();
  const inOrder = upsets
    .filter(({ site }) => !clean.unprobeable.has(site.kind))
    .sort((a, b) => a.at.cycle - b.at.cycle);
  if (inOrder.length === 0) return findings;
  const { machine } = playback;
  playback.restore(clean.before(inOrder[0].at.cycle));
  let ending;
  let waiting = 0;
  for (const upset of inOrder) {
    ending ??= playback.runTo(upset.at.cycle);
    const word = probe(machine.hardware, upset.site, (touch) => {
      findings.get(upset)!.first = { touch, cycle: machine.cycles };
      waiting--;
    });
    if (word === undefined) continue;
    findings.set(upset, { struck: playback.now, word, memoryMap: playback.memoryMap });
    waiting++;
  }
  for (let next = clean.indexBefore(machine.cycles + 1) + 1; !ending && waiting > 0; next++) {
    ending = playback.runTo(clean.checkpoints[next]?.cycle ?? Infinity);
  }
  return findings;
}

/**
 * An upset strikes at the first instruction boundary at or after its cycle. So an interval runs from just after the
 * start of one instruction that touches the word up to the start of the next. Where a word cannot be probed, every
 * instruction counts as touching it.
 */
export function findIntervals(
  playback: Playback,
  clean: CleanRun,
  sites: readonly Site[],
  span: Interval,
): Interval[][] {
  const { machine } = playback;
  const starts = sites.map(() => [span.from]);
  playback.restore(clean.before(span.from));
  let ending = playback.runTo(span.from);
  let touched = sites.map((_, i) => i);
  // Up to here, upsets would have struck before the step that has just been made.
  let struckBefore = machine.cycles;
  for (let isFirst = true; ; isFirst = false) {
    const due = touched;
    touched = [];
    for (const i of due) {
      if (!isFirst && struckBefore + 1 < span.to) starts[i].push(struckBefore + 1);
      const site = sites[i];
      if (clean.unprobeable.has(site.kind) || !probe(machine.hardware, site, () => touched.push(i))) touched.push(i);
    }
    if (ending || machine.cycles + 1 >= span.to) break;
    // Asleep, every cycle is a boundary, but nothing is touched before the next event.
    const skipsTo = machine.isWaiting && touched.length === 0 ? playback.nextEvent - 1 : 0;
    if (skipsTo > machine.cycles) ending = playback.runTo(Math.min(skipsTo, span.to));
    struckBefore = machine.cycles;
    ending ??= playback.runTo(machine.cycles + 1);
  }
  return starts.map((list) => list.map((from, i) => ({ from, to: list[i + 1] ?? span.to })));
}
