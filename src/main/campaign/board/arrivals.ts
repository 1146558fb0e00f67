/** A board cannot halt at a cycle, but it can at the nth arrival at an instruction. The simulator says which that is. */
import { Refusal } from '../../../shared/refusal';
import type { Moment } from '../../../sim/types';
import { Playback } from '../experiment/playback';
import type { Setup } from '../experiment/types';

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
