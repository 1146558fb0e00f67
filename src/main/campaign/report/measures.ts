/** The rows of an outcome table, and how two campaigns stand to each other in one of them. */
import { OUTCOMES, type Outcome } from '../experiment/types';
import type { OutcomeSummary, Summary } from '../results';
import { formatAmount, formatShare, formatWhole } from './format';

export type MeasureName = Outcome | 'failures';
export const MEASURE_NAMES: readonly MeasureName[] = [...OUTCOMES, 'failures'];

export interface Measure extends OutcomeSummary {
  readonly absoluteLow: number;
  readonly absoluteHigh: number;
}

export type Standing = 'fewer' | 'more' | 'the same' | 'not told apart';

export function measureOf({ outcomes, failures, space }: Summary, name: MeasureName): Measure {
  const outcome = name === 'failures' ? failures : outcomes[name];
  return { ...outcome, absoluteLow: outcome.low * space.size, absoluteHigh: outcome.high * space.size };
}

/** By absolute counts, because a share rewards a program for idling. Intervals that overlap prove nothing. */
export function standingOf(measure: Measure, other: Measure): Standing {
  if (measure.absoluteHigh < other.absoluteLow) return 'fewer';
  if (measure.absoluteLow > other.absoluteHigh) return 'more';
  return [measure, other].every(({ low, high }) => low === high) ? 'the same' : 'not told apart';
}

export function describeOutcome({ samples, share, low, high, absolute }: OutcomeSummary): string {
  const interval = `${formatShare(low)} to ${formatShare(high)}`;
  return `${formatWhole(samples)} samples, ${formatShare(share)} (${interval}), absolute count ${formatAmount(absolute)}`;
}
