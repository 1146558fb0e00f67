/** What goes into an experiment and what comes out. All of it is plain data, which crosses threads and queues. */
import type { Outcome } from '../../../shared/outcomes';
import type { Board } from '../../../sim/board';
import type { Fault, Trigger } from '../../../sim/faults/fault';
import type { Engine, LoadOptions, LoggedInput, Moment, Program } from '../../../sim/types';

export { OUTCOMES, type Outcome } from '../../../shared/outcomes';

export interface Setup extends LoadOptions {
  readonly board: Board;
  readonly program: Program;
  readonly engine?: Engine;
  /** Code that the program reaches only when it has noticed an error. */
  readonly detected: readonly number[];
  /** Where a program that never exits is judged. */
  readonly until?: Trigger;
  /** The status with which the clean run must exit. */
  readonly exitCode: number;
  /** A clean run that has not ended by this cycle is refused. */
  readonly mostCycles: number;
  /** A run hangs when it has taken this many times as long as the clean one. */
  readonly hangFactor: number;
  /** Memory that must end as in the clean run. */
  readonly watch: readonly { readonly address: number; readonly length: number }[];
  /** In order of their cycles. */
  readonly inputs: readonly LoggedInput[];
}

/** The upsets of one run, each at a cycle before the end of the clean run. */
export type Sample = readonly (Fault & { readonly at: { readonly cycle: number } })[];

/** It never depends on the short cuts that were taken to find it. */
export interface Verdict {
  readonly outcome: Outcome;
  /** Where the processor was when the first upset struck. */
  readonly struck: Moment;
  /** Where an upset word was first read, if one was. */
  readonly read?: Moment;
  /** For `detected`, `watchdog-reset` and `crash`: when that happened. */
  readonly noticed?: Moment;
}

/** Cycles `from` up to but not including `to`, at all of which an upset of a site has the same outcome. */
export interface Interval {
  readonly from: number;
  readonly to: number;
}

/** How the verdicts so far were found. */
export interface Effort {
  /** Without a run: nothing read the word. */
  inferred: number;
  /** From another sample in the same interval. */
  shared: number;
  /** By a run that stopped when it rejoined the clean one. */
  rejoined: number;
  ranToEnd: number;
}
