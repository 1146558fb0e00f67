import { describe, expect, it } from 'vitest';
import { loadBoard } from '../../../src/main/board/load-board';
import { fullSampling } from '../../../src/main/campaign/sampling/full-sampling';
import { randomSampling } from '../../../src/main/campaign/sampling/random-sampling';
import { Tally } from '../../../src/main/campaign/tally';
import { printFault } from '../../../src/main/faults/fault-text';
import { faultSpace } from '../../../src/sim/faults/fault-space';

const board = loadBoard('bm3803');
const ram = (words) => ({ kind: 'mem', start: 0x4000_0000, end: 0x4000_0000 + 4 * words });
const SPAN = { from: 100, to: 104 };

const sampling = (areas, keys) =>
  randomSampling(faultSpace(board, areas), SPAN, {
    seed: 1,
    bits: 1,
    upsets: 1,
    weights: {},
    confidence: 0.95,
    ...keys,
  });
const texts = (draws) => [...draws].map(({ sample }) => sample.map(printFault).join('; '));
const total = (values) => values.reduce((sum, value) => sum + value, 0);

/** Pearson's statistic must be within five standard deviations of its mean. */
function expectUniform(keys, cells) {
  const counts = Object.values(Object.groupBy(keys, (key) => key)).map(({ length }) => length);
  expect(counts).toHaveLength(cells);
  const mean = keys.length / cells;
  const pearson = total(counts.map((count) => (count - mean) ** 2 / mean));
  expect(Math.abs(pearson - (cells - 1))).toBeLessThan(5 * Math.sqrt(2 * (cells - 1)));
}

describe('random samples', () => {
  it('are uniform over sites, stored bits and cycles', () => {
    const drawn = sampling([ram(2), { kind: 'freg' }], { samples: 100_000 });
    const points = (2 + 32) * 39 * 4;
    expect(drawn.size).toBe(points);
    expectUniform(texts(drawn.drawsFrom(0)), points);
  });

  it('are uniform over the pairs of bits in a word', () => {
    const drawn = sampling([ram(1)], { samples: 50_000, bits: 2 });
    expectUniform(texts(drawn.drawsFrom(0)), ((39 * 38) / 2) * 4);
  });

  it('depend on the seed and the index alone', () => {
    const keys = { weights: { reg: 30 } };
    const areas = [ram(4096), { kind: 'reg' }];
    const long = texts(sampling(areas, { ...keys, samples: 90 }).drawsFrom(0));
    expect(texts(sampling(areas, { ...keys, samples: 50 }).drawsFrom(20))).toEqual(long.slice(20, 50));
    const reseeded = texts(sampling(areas, { ...keys, samples: 90, seed: 2 }).drawsFrom(0));
    expect(reseeded.filter((text) => long.includes(text))).toEqual([]);
  });

  it('name their windows and ways, and put several upsets in order of time', () => {
    for (const { sample } of sampling([{ kind: 'reg' }, { kind: 'dtag' }], { samples: 200, upsets: 3 }).drawsFrom(0)) {
      for (const fault of sample) expect(printFault(fault)).toMatch(/^(reg=(g|w\d\.[li])\d|dtag=\d:\d+:0) /);
      const cycles = sample.map(({ at }) => at.cycle);
      expect(cycles).toEqual(cycles.toSorted());
      expect(cycles).toHaveLength(3);
    }
  });

  it('are as many as the textbook gives for a margin', () => {
    expect(sampling([ram(1)], { samples: { margin: 0.01 } }).count).toBe(9604);
    expect(sampling([ram(1)], { samples: { margin: 0.05 }, confidence: 0.99 }).count).toBe(664);
  });
});

describe('weights', () => {
  const areas = [ram(3168), { kind: 'freg' }];
  const keys = { samples: 400, weights: { freg: 99 } };

  it('move the samples, and the lines still add up to the fault space', () => {
    const draws = [...sampling(areas, keys).drawsFrom(0)];
    const inRegisters = draws.filter(({ sample }) => sample[0].site.kind === 'freg');
    expect(Math.abs(inRegisters.length - 200)).toBeLessThan(4);
    expect(total(inRegisters.map(({ weight }) => weight))).toBeCloseTo(32 * 39 * 4);
    expect(total(draws.map(({ weight }) => weight))).toBeCloseTo(3200 * 39 * 4);
  });

  it('leave the share unbiased, and its interval covers the truth as often as it says', () => {
    const fails = ({ site, bits }) => bits[0] < (site.kind === 'freg' ? 32 : 2);
    const truth = (32 * 32 + 3168 * 2) / (3200 * 39);
    const estimates = Array.from({ length: 200 }, (_, seed) => {
      const [drawn, tally] = [sampling(areas, { ...keys, seed }), new Tally()];
      for (const { sample, weight } of drawn.drawsFrom(0)) {
        tally.add({ outcome: fails(sample[0]) ? 'crash' : 'masked', kind: sample[0].site.kind, weight });
      }
      return tally.estimate(['crash'], drawn, 0.95);
    });
    expect(Math.abs(total(estimates.map(({ share }) => share)) / 200 - truth)).toBeLessThan(0.004);
    const covering = estimates.filter(({ low, high }) => low <= truth && truth <= high).length;
    expect(covering).toBeGreaterThanOrEqual(180);
    expect(covering).toBeLessThan(200);
  });

  it('are refused if a kind of site would get no sample', () => {
    expect(() => sampling(areas, { samples: 10, weights: { freg: 1e9 } })).toThrow('no sample falls on mem');
  });
});

describe('"all"', () => {
  const halves = async (sites, { from, to }) =>
    sites.map(() => [
      { from, to: from + 1 },
      { from: from + 1, to },
    ]);

  it('has each pattern of each interval once, and can start anywhere', async () => {
    const all = await fullSampling(faultSpace(board, [ram(2)]), SPAN, 2, halves);
    const draws = [...all.drawsFrom(0)];
    expect([all.count, new Set(texts(draws)).size]).toEqual([2 * 741 * 2, 2 * 741 * 2]);
    expect(total(draws.map(({ weight }) => weight))).toBe(2 * 741 * 4);
    expect([...all.drawsFrom(1500)]).toEqual(draws.slice(1500));
  });

  it('is refused with its size long before the whole span has been looked at', async () => {
    let furthest = 0;
    const everyCycle = async (sites, { from, to }) => ((furthest = to), sites.map(() => Array(to - from)));
    await expect(fullSampling(faultSpace(board, [ram(100)]), { from: 0, to: 1e9 }, 1, everyCycle)).rejects.toThrow(
      'the fault space has 3,900,000,000,000 points',
    );
    expect(furthest).toBeLessThan(1e5);
  });
});
