import { resolve } from 'node:path';
import { OUTCOMES, type Outcome } from '../../shared/outcomes';
import { sizeOf } from '../../sim/faults/fault-space';
import { SIMULATOR } from '../target/target';
import type { Plan } from './plan/load-plan';
import { RESULTS_VERSION, type OutcomeSummary, type Summary } from './results';
import type { Sampling } from './sampling/sampling';
import { SIMULATOR_VERSION } from './simulator-version';
import type { Tally } from './tally';

const LUMPED_ON_A_BOARD: readonly Outcome[] = ['corrected', 'latent', 'masked'];
const SHOWN_DIGITS = 4;

export interface Campaign {
  readonly plan: Plan;
  readonly target: string;
  readonly fingerprint: string;
  readonly sampling: Sampling;
  readonly clean: Summary['clean'];
}

export function summarise({ plan, target, fingerprint, sampling, clean }: Campaign, tally: Tally): Summary {
  const { file, confidence, setup } = plan;
  const bits = sizeOf(plan.space);
  const summaryOf = (outcomes: readonly Outcome[]): OutcomeSummary => {
    const estimate = tally.estimate(outcomes, sampling, confidence);
    return {
      samples: tally.samples(outcomes),
      ...estimate,
      perDay: file.upsetRate && file.upsetRate * bits * estimate.share,
    };
  };
  const outcomes = Object.fromEntries(OUTCOMES.map((each) => [each, summaryOf([each])])) as Summary['outcomes'];
  const failures = { ...summaryOf(file.failures), outcomes: file.failures };
  const limited = { ...outcomes, failures };
  const limits = Object.entries(file.limits).flatMap(([name, measures]) =>
    Object.entries(measures).map(([measure, most]) => {
      const value = limited[name as keyof typeof limited][measure as keyof OutcomeSummary] ?? NaN;
      const shown = Number.isInteger(value) ? value : Number(value.toPrecision(SHOWN_DIGITS));
      return {
        name: `${name}.${measure}`,
        text: `${name}.${measure} is ${shown}, and may be at most ${most}`,
        held: value <= most,
      };
    }),
  );
  return {
    version: RESULTS_VERSION,
    complete: tally.samples() === sampling.count,
    plan: resolve(plan.path),
    image: plan.imagePath,
    board: setup.board.name,
    clockHz: setup.board.clockHz,
    target,
    lumped: target === SIMULATOR ? undefined : LUMPED_ON_A_BOARD,
    simulator: SIMULATOR_VERSION,
    fingerprint,
    seed: file.seed,
    samples: tally.samples(),
    planned: sampling.count,
    exhaustive: !sampling.strata,
    confidence,
    space: { bits, ...sampling.span, size: sampling.size },
    clean,
    outcomes,
    failures,
    limits,
  };
}

/** A board's results and the simulator's must not meet in one folder. The port may change from day to day. */
export const fingerprintOn = (target: string, { fingerprint }: Plan): string =>
  target === SIMULATOR ? fingerprint : `${fingerprint}-board`;
