/** A board cannot halt at a cycle, but it can at the nth arrival at an instruction. The simulator says which that is. */
import { Refusal } from '../../../shared/refusal';
import type { Moment } from '../../../sim/types';
import { Playback } from '../experiment/playback';
import type { Sample, Setup } from '../experiment/types';
import type { FindIntervals } from '../sampling/full-sampling';

/** So many halts take less time than a load. */
const FEW_ARRIVALS = 20;
/** How far an upset may be moved. Intervals are found by stepping, which is slow. */
const FURTHEST_MOVE_CYCLES = 2_000_000;

export interface Arrival extends Moment {
  readonly arrival: number;
}

/** The first instruction that the clean run starts at or after a cycle. */
export function arrivalAt(setup: Setup, cycle: number): Arrival {
  const scout = new Playback(setup);
  let ending = scout.runTo(cycle);
  for (;;) {
    if (ending || !scout.machine.isWaiting) {
      const { now } = scout;
      const counter = new Playback({ ...setup, until: { address: now.pc, arrival: Infinity } });
      counter.runTo(now.cycle);
      const before = counter.arrivals;
      counter.runTo(now.cycle + 1);
      // An interrupt may come first, or the instruction may be annulled.
      if (counter.arrivals > before) return { ...now, arrival: before + 1 };
    }
    if (ending)
      throw new Refusal(`the program starts no instruction after cycle ${cycle}; end the span earlier with "to"`);
    ending = scout.runTo(scout.machine.isWaiting ? scout.nextEvent : scout.machine.cycles + 1);
  }
}

/**
 * Each arrival costs a halt, and a polling loop goes round far fewer times when it is halted in each lap. So an upset in
 * a hot loop moves to the last access to its word or to the next, which leaves its outcome the same.
 */
export async function cheapestArrival(
  setup: Setup,
  { site, at }: Sample[number],
  cleanCycles: number,
  findIntervals: FindIntervals,
): Promise<Arrival> {
  const exact = arrivalAt(setup, at.cycle);
  if (exact.arrival <= FEW_ARRIVALS) return exact;
  const span = {
    from: Math.max(0, at.cycle - FURTHEST_MOVE_CYCLES),
    to: Math.min(cleanCycles, at.cycle + FURTHEST_MOVE_CYCLES),
  };
  const [intervals] = await findIntervals([site], span);
  const { from, to } = intervals.find((interval) => at.cycle < interval.to)!;
  const ends = to < cleanCycles ? [from, to - 1] : [from];
  const inside = ends.map((cycle) => arrivalAt(setup, cycle)).filter(({ cycle }) => cycle < to);
  return inside.reduce((best, each) => (each.arrival < best.arrival ? each : best), exact);
}
