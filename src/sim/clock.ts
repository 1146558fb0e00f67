import type { Stateful } from './stateful';

/** A part that acts by itself as time passes. Its pending events are data in its own state. */
export interface Timed {
  /** The cycle of the next event that the processor could notice, or Infinity. */
  nextEvent(): number;
  /** Brings the state up to `now`. The result must not depend on how often this is called. */
  catchUp(now: number): void;
}

export class Clock implements Stateful {
  cycles = 0;
  /** The earliest next event of any part. */
  deadline = Infinity;
  /** Counts all that changes outside the registers, which is how a loop is known to be idle. Not state. */
  changes = 0;
  private readonly parts: Timed[] = [];

  add(part: Timed): void {
    this.parts.push(part);
  }

  /** Runs the events that are due, in their order. */
  catchUp(): void {
    while (this.deadline <= this.cycles) {
      const due = this.deadline;
      for (const part of this.parts) part.catchUp(due);
      this.changes++;
      this.reschedule();
    }
    for (const part of this.parts) part.catchUp(this.cycles);
  }

  /** To be called after anything that may have moved an event. */
  reschedule(): void {
    let deadline = Infinity;
    for (const part of this.parts) deadline = Math.min(deadline, part.nextEvent());
    this.deadline = deadline;
  }

  save(): unknown {
    return this.cycles;
  }

  restore(saved: unknown): void {
    this.cycles = saved as number;
  }
}
