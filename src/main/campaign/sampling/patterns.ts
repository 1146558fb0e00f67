/** The ways in which some bits of one word can flip together. */
import type { Site } from '../../../sim/faults/fault';
import { bitAt, type FaultSpace } from '../../../sim/faults/fault-space';
import { sum } from '../statistics';

export type Span = FaultSpace[number];

export function choose(n: number, k: number): number {
  let ways = 1;
  for (let i = 1; i <= k; i++) ways = (ways * (n - k + i)) / i;
  return n < k ? 0 : ways;
}

export const patternsIn = (space: FaultSpace, flipped: number): number =>
  sum(space.map(({ words, bits }) => words * choose(bits.length, flipped)));

export const siteOf = (span: Span, word: number): Site => bitAt([span], word * span.bits.length).site;

/** The pattern with this number, in dictionary order. */
export function patternAt(bits: readonly number[], flipped: number, number: number): number[] {
  const pattern: number[] = [];
  for (let i = 0, rest = number; pattern.length < flipped; i++) {
    const startingHere = choose(bits.length - i - 1, flipped - pattern.length - 1);
    if (rest < startingHere) pattern.push(bits[i]);
    else rest -= startingHere;
  }
  return pattern;
}

export const formatCount = (count: number): string =>
  Number.isSafeInteger(count) ? count.toLocaleString('en-US') : count.toPrecision(3);
