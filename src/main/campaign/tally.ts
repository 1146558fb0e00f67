/** Counts of outcomes, in memory that does not grow with the samples. */
import { OUTCOMES, type Outcome } from '../../shared/outcomes';
import type { ResultLine } from './results';
import type { Sampling } from './sampling/sampling';
import { stratified, sum, type Estimate } from './statistics';

export type Counted = Pick<ResultLine, 'outcome' | 'kind' | 'weight'>;

interface Cell extends Omit<Counted, 'weight'> {
  samples: number;
  weight: number;
}

export class Tally {
  private readonly cells = new Map<string, Cell>();

  add({ outcome, kind, weight }: Counted): void {
    const key = `${kind} ${outcome}`;
    const cell = this.cells.get(key) ?? { outcome, kind, samples: 0, weight: 0 };
    cell.samples++;
    cell.weight += weight;
    this.cells.set(key, cell);
  }

  samples(outcomes: readonly Outcome[] = OUTCOMES, kinds?: readonly string[]): number {
    return sum(this.select(outcomes, kinds).map(({ samples }) => samples));
  }

  estimate(
    outcomes: readonly Outcome[],
    { strata, size }: Sampling,
    confidence: number,
  ): Estimate & { absolute: number } {
    if (!strata) {
      // Until the last line is in, what is left could all go either way.
      const absolute = this.weight(outcomes);
      const share = absolute / size;
      return { share, low: share, high: (absolute + (size - this.weight(OUTCOMES))) / size, absolute };
    }
    const counts = strata.map(({ part, kinds }) => ({
      part,
      hits: this.samples(outcomes, kinds),
      samples: this.samples(OUTCOMES, kinds),
    }));
    const estimate = stratified(counts, confidence);
    return { ...estimate, absolute: estimate.share * size };
  }

  private weight(outcomes: readonly Outcome[]): number {
    return sum(this.select(outcomes).map(({ weight }) => weight));
  }

  private select(outcomes: readonly Outcome[], kinds?: readonly string[]): Cell[] {
    return [...this.cells.values()].filter(
      ({ outcome, kind }) => outcomes.includes(outcome) && (kinds?.includes(kind) ?? true),
    );
  }
}
