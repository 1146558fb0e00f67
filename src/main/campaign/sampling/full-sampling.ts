/** `"samples": "all"`: a sample for each bit pattern and each interval in which its time makes no difference. */
import { Refusal } from '../../../shared/refusal';
import type { Site } from '../../../sim/faults/fault';
import type { FaultSpace } from '../../../sim/faults/fault-space';
import type { Interval } from '../experiment/types';
import { sum } from '../statistics';
import { choose, formatCount, patternAt, patternsIn, siteOf } from './patterns';
import type { Sampling } from './sampling';

/** About 2 GB of results. */
const MOST_LINES = 10_000_000;
/** Intervals are first sought in ever longer parts of the span, so that too many are noticed before they fill memory. */
const GROWTH = 4;

export type FindIntervals = (sites: Site[], span: Interval) => Promise<Interval[][]>;

/** Needs no run: each pattern takes a line at least. */
export function requireFewPatterns(space: FaultSpace, flipped: number): void {
  const patterns = patternsIn(space, flipped);
  if (patterns > MOST_LINES) throw tooLarge(`the sites have ${formatCount(patterns)} bit patterns`, patterns);
}

export async function fullSampling(
  space: FaultSpace,
  span: Interval,
  flipped: number,
  findIntervals: FindIntervals,
): Promise<Sampling> {
  const words = space.flatMap((each) => {
    const patterns = choose(each.bits.length, flipped);
    return Array.from({ length: each.words }, (_, word) => ({ site: siteOf(each, word), bits: each.bits, patterns }));
  });
  const sites = words.map(({ site }) => site);
  const patterns = patternsIn(space, flipped);
  const size = patterns * (span.to - span.from);

  let intervals: Interval[][] = [];
  let count = 0;
  for (let to = span.from, cycles = Math.ceil(MOST_LINES / patterns); to < span.to; cycles *= GROWTH) {
    to = Math.min(span.to, span.from + cycles);
    intervals = await findIntervals(sites, { from: span.from, to });
    count = sum(intervals.map(({ length }, word) => length * words[word].patterns));
    if (count > MOST_LINES) throw tooLarge(`the fault space has ${formatCount(size)} points`, count);
  }

  return {
    span,
    size,
    count,
    *drawsFrom(first) {
      let index = 0;
      for (const [word, { site, bits, patterns }] of words.entries()) {
        for (const { from, to } of intervals[word]) {
          for (let pattern = Math.max(0, first - index); pattern < patterns; pattern++) {
            yield {
              sample: [{ site, bits: patternAt(bits, flipped, pattern), at: { cycle: from } }],
              weight: to - from,
            };
          }
          index += patterns;
        }
      }
    },
  };
}

function tooLarge(size: string, lines: number): Refusal {
  const need = `"all" needs at least ${formatCount(lines)} lines, and the most is ${formatCount(MOST_LINES)}`;
  return new Refusal(`${size}, so ${need}; narrow the sites or the span, or give a number of samples`);
}
