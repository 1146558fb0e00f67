/** Shares with their confidence intervals. */

export interface Estimate {
  readonly share: number;
  readonly low: number;
  readonly high: number;
}

/** A part of a population that was sampled uniformly. */
export interface StratumCount {
  /** Its share of the population. */
  readonly part: number;
  readonly hits: number;
  readonly samples: number;
}

const LARGEST_Z = 8;
const BISECTIONS = 60;

export const sum = (values: readonly number[]): number => values.reduce((total, value) => total + value, 0);

/** How many standard deviations on each side hold this much of a normal distribution. */
export function zScore(confidence: number): number {
  let [low, high] = [0, LARGEST_Z];
  for (let i = 0; i < BISECTIONS; i++) {
    const middle = (low + high) / 2;
    if (massWithin(middle) < confidence) low = middle;
    else high = middle;
  }
  return low;
}

/** By the series z + z³/3 + z⁵/(3·5) + …, whose terms are all positive. */
function massWithin(z: number): number {
  let total = 0;
  for (let term = z, odd = 3; total + term > total; term *= (z * z) / odd, odd += 2) total += term;
  return total * Math.sqrt(2 / Math.PI) * Math.exp((-z * z) / 2);
}

export function wilson(hits: number, samples: number, confidence: number): Estimate {
  if (samples === 0) return { share: 0, low: 0, high: 1 };
  const z = zScore(confidence);
  const middle = (hits + (z * z) / 2) / (samples + z * z);
  const reach = (z * Math.sqrt((hits * (samples - hits)) / samples + (z * z) / 4)) / (samples + z * z);
  return { share: hits / samples, low: hits === 0 ? 0 : middle - reach, high: hits === samples ? 1 : middle + reach };
}

/** The strata's Wilson intervals, joined by recovering their variances (MOVER). With one stratum it is Wilson's own. */
export function stratified(strata: readonly StratumCount[], confidence: number): Estimate {
  const each = strata.map(({ part, hits, samples }) => ({ part, ...wilson(hits, samples, confidence) }));
  const share = Math.min(1, sum(each.map((one) => one.part * one.share)));
  const below = Math.hypot(...each.map((one) => one.part * (one.share - one.low)));
  const above = Math.hypot(...each.map((one) => one.part * (one.high - one.share)));
  return { share, low: Math.max(0, share - below), high: Math.min(1, share + above) };
}
