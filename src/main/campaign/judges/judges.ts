import type { Sample, Verdict } from '../experiment/types';

export interface Judgement extends Omit<Verdict, 'noticed'> {
  readonly noticed?: { readonly cycle: number };
  /** The faults as a board was given them. */
  readonly injected?: readonly string[];
}

/** Whatever turns samples into verdicts: threads, a queue or a board. */
export interface Judges {
  /** How many batches should be under way at once. It may change. */
  readonly width: number;
  readonly largestBatch: number;
  judge(samples: readonly Sample[]): Promise<Judgement[]>;
}

/** Each batch replays the clean run once, and a batch is what a kill loses. */
export const SIMULATED_BATCH = 500;
