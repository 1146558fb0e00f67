import type { GpioChange } from '../../shared/target';
import type { Hit } from '../../sim/debug/breakpoints';
import type { Timeline } from '../../sim/debug/timeline';
import type { Stop, UartOutput } from '../../sim/types';
import type { RunnableMachine } from './slice-runner';

/** Runs a machine, and drives its GPIO pins at the first instruction boundary at or after each change's cycle. */
export class GpioDriver implements RunnableMachine {
  /** The next is last. */
  private changes: Required<GpioChange>[] = [];

  constructor(private readonly timeline: Timeline) {}

  get cycles(): number {
    return this.timeline.cycles;
  }

  get waitsForInput(): boolean {
    return this.changes.length === 0 && this.timeline.waitsForInput;
  }

  /** Changes for one cycle keep their order. */
  schedule(changes: readonly GpioChange[]): void {
    const timed = changes.map(({ cycle = this.cycles, mask, levels }) => ({ cycle, mask, levels }));
    this.changes = [...timed.reverse(), ...this.changes].sort((a, b) => b.cycle - a.cycle);
    this.applyDue();
  }

  run(untilCycle: number): Stop | Hit {
    for (;;) {
      const stop = this.timeline.run(Math.min(untilCycle, this.changes.at(-1)?.cycle ?? Infinity));
      if (stop.reason !== 'limit') return stop;
      this.applyDue();
      if (this.cycles >= untilCycle) return stop;
    }
  }

  step(): Stop {
    const stop = this.timeline.step();
    this.applyDue();
    return stop;
  }

  takeUartOutput(): UartOutput[] {
    return this.timeline.takeUartOutput();
  }

  private applyDue(): void {
    while ((this.changes.at(-1)?.cycle ?? Infinity) <= this.cycles) {
      const { mask, levels } = this.changes.pop()!;
      this.timeline.change('input', (machine) => machine.apply({ kind: 'gpio', mask, levels }));
    }
  }
}
