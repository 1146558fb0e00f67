import { expect, it } from 'vitest';
import { stratified, wilson, zScore } from '../../../src/main/campaign/statistics';

it.each([
  [0.9, 1.644854],
  [0.95, 1.959964],
  [0.99, 2.575829],
  [0.999, 3.290527],
])('has the tabled z for a confidence of %d', (confidence, z) => {
  expect(zScore(confidence)).toBeCloseTo(z, 5);
});

// The examples of Newcombe, "Two-sided confidence intervals for the single proportion" (1998).
it.each([
  [81, 263, 0.2553, 0.3662],
  [15, 148, 0.0624, 0.1605],
  [0, 20, 0, 0.1611],
  [1, 29, 0.0061, 0.1718],
])("gives Wilson's interval for %d of %d, also as a single stratum", (hits, samples, low, high) => {
  const expected = { share: hits / samples, low: expect.closeTo(low, 4), high: expect.closeTo(high, 4) };
  expect(wilson(hits, samples, 0.95)).toEqual(expected);
  expect(stratified([{ part: 1, hits, samples }], 0.95)).toEqual(expected);
});

it('leaves room for all of a stratum that has no samples yet', () => {
  const { share, high } = stratified(
    [
      { part: 0.25, hits: 0, samples: 0 },
      { part: 0.75, hits: 0, samples: 1e9 },
    ],
    0.95,
  );
  expect(share).toBe(0);
  expect(high).toBeCloseTo(0.25, 6);
});
