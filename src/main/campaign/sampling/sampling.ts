import type { Interval, Sample } from '../experiment/types';

export interface Draw {
  readonly sample: Sample;
  /** How many points of the fault space it stands for. */
  readonly weight: number;
}

/** The kinds of site that are sampled equally densely. */
export interface Stratum {
  readonly kinds: readonly string[];
  /** Its share of the fault space. */
  readonly part: number;
}

/** The samples of a campaign, in their order. */
export interface Sampling {
  readonly span: Interval;
  /** In points: bit patterns × cycles. */
  readonly size: number;
  readonly count: number;
  /** Undefined if the samples cover the whole fault space. */
  readonly strata?: readonly Stratum[];
  drawsFrom(first: number): Generator<Draw>;
}
