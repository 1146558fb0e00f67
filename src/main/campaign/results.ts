/** The files of a campaign's folder: `results.jsonl`, a line per sample, and `summary.json`. */
import type { Outcome } from './experiment/types';

export const RESULTS_FILE = 'results.jsonl';
export const SUMMARY_FILE = 'summary.json';
export const RESULTS_VERSION = 1;

export interface ResultLine {
  readonly index: number;
  /** Text that `--inject` replays. With several upsets in a run it is the first, and `faults` has them all. */
  readonly fault: string;
  readonly faults?: readonly string[];
  /** On a board: what was injected, with each cycle turned into an arrival at an instruction. */
  readonly injected?: readonly string[];
  readonly outcome: Outcome;
  /** How many points of the fault space (bit patterns × cycles) this line stands for. */
  readonly weight: number;
  /** `mem`, `reg`, `freg`, `icache`, `dcache`, `itag` or `dtag`. */
  readonly kind: string;
  /** The variable, register or cache that was hit, and for memory its address. */
  readonly site: string;
  readonly address?: number;
  /** The moment of the upset, and the code that was running. */
  readonly cycle: number;
  readonly pc?: number;
  /** The code that first read the upset word, or if none did, the code at `pc`. */
  readonly function?: string;
  readonly line?: string;
  /** Cycles from the upset to its detection, the crash or the watchdog's reset. */
  readonly latency?: number;
}

export interface OutcomeSummary {
  readonly samples: number;
  /** Of the whole fault space, with its Wilson interval. */
  readonly share: number;
  readonly low: number;
  readonly high: number;
  /** The share times the size of the fault space. Two builds are compared by this. */
  readonly absolute: number;
  /** Given an upset rate, and the program running all day. */
  readonly perDay?: number;
}

export interface Summary {
  readonly version: number;
  /** False while samples are still to come. */
  readonly complete: boolean;
  readonly plan: string;
  readonly image: string;
  readonly board: string;
  readonly clockHz: number;
  readonly target: string;
  readonly simulator?: string;
  /** On a board: the outcomes that it cannot tell apart, which all count as `masked`. */
  readonly lumped?: readonly Outcome[];
  /** Of the image, the board, the plan and the simulator's version. */
  readonly fingerprint: string;
  readonly seed: number;
  /** How many lines there are, and how many there will be. */
  readonly samples: number;
  readonly planned?: number;
  /** Whether the lines cover the whole fault space, so that shares are exact. */
  readonly exhaustive: boolean;
  readonly confidence: number;
  readonly space: { readonly bits: number; readonly from: number; readonly to: number; readonly size: number };
  readonly clean: { readonly cycles: number; readonly output: string };
  readonly outcomes: Readonly<Record<Outcome, OutcomeSummary>>;
  /** `watchdog-reset`, `crash`, `hang` and `wrong-output` together, unless the plan lists others. */
  readonly failures: OutcomeSummary & { readonly outcomes: readonly Outcome[] };
  /** The plan's limits, each with whether it held. */
  readonly limits: readonly { readonly name?: string; readonly text: string; readonly held: boolean }[];
}
