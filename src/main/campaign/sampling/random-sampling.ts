/** Sample i depends on the seed and on i alone, so a longer campaign begins with a shorter one's faults. */
import { createHash } from 'node:crypto';
import { MOST_SAMPLES, type PlanFile } from '../../../shared/plan-file';
import { Refusal } from '../../../shared/refusal';
import type { FaultSpace } from '../../../sim/faults/fault-space';
import type { Interval, Sample } from '../experiment/types';
import { sum, zScore } from '../statistics';
import { choose, formatCount, patternAt, patternsIn, siteOf } from './patterns';
import type { Sampling, Stratum } from './sampling';

export interface RandomPlan extends Pick<PlanFile, 'seed' | 'bits' | 'upsets' | 'weights'> {
  readonly samples: number | { readonly margin: number };
  readonly confidence: number;
}

interface Layer extends Stratum {
  readonly space: FaultSpace;
  /** Its share of the samples. */
  readonly chance: number;
}

const FRACTION_BITS = 53;
const DRAW_BYTES = 8;
/** Its multiples spread over [0, 1) as evenly as any can, so each stratum gets its share of samples, not by luck. */
const GOLDEN_RATIO = (Math.sqrt(5) - 1) / 2;

export function randomSampling(space: FaultSpace, span: Interval, plan: RandomPlan): Sampling {
  const { seed, bits, upsets } = plan;
  const layers = layersOf(space, plan);
  const count =
    typeof plan.samples === 'number' ? plan.samples : countFor(plan.samples.margin, plan.confidence, layers);
  const [offset] = fractions(`${seed}`);
  const chances = layers.map(({ chance }) => chance);
  const layerOf = (index: number): number => pick(chances, (offset + index * GOLDEN_RATIO) % 1);

  const counts = layers.map(() => 0);
  for (let index = 0; index < count; index++) counts[layerOf(index)]++;
  const starved = layers[counts.indexOf(0)];
  if (starved) {
    throw new Refusal(
      `with these weights no sample falls on ${starved.kinds.join(', ')}; raise its weight or the samples`,
    );
  }

  const size = unorderedChoices(patternsIn(space, bits) * (span.to - span.from), upsets);
  return {
    span,
    size,
    count,
    strata: layers,
    *drawsFrom(first) {
      for (let index = first; index < count; index++) {
        const layer = layerOf(index);
        const sample = Array.from({ length: upsets }, (_, upset) =>
          drawUpset(layers[layer].space, span, bits, `${seed} ${index} ${upset}`),
        );
        yield {
          sample: sample.sort((a, b) => a.at.cycle - b.at.cycle),
          weight: (size * layers[layer].part) / counts[layer],
        };
      }
    },
  };
}

function layersOf(space: FaultSpace, { bits, weights }: RandomPlan): Layer[] {
  const weightOf = ({ kind }: FaultSpace[number]): number => weights[kind] ?? 1;
  const layers = [...new Set(space.map(weightOf))].map((weight) => {
    const own = space.filter((span) => weightOf(span) === weight);
    const kinds = [...new Set(own.map(({ kind }) => kind))];
    return { space: own, kinds, weight, part: patternsIn(own, bits) / patternsIn(space, bits) };
  });
  const whole = sum(layers.map(({ part, weight }) => part * weight));
  return layers.map(({ weight, ...layer }) => ({ ...layer, chance: (layer.part * weight) / whole }));
}

/** For the worst case, a share of one half in every stratum. */
function countFor(margin: number, confidence: number, layers: readonly Layer[]): number {
  const inflation = sum(layers.map(({ part, chance }) => (part * part) / chance));
  const count = Math.ceil(inflation * (zScore(confidence) / (2 * margin)) ** 2);
  if (count <= MOST_SAMPLES) return count;
  throw new Refusal(`that margin needs ${formatCount(count)} samples, and the most is ${formatCount(MOST_SAMPLES)}`);
}

function unorderedChoices(points: number, upsets: number): number {
  let choices = 1;
  for (let upset = 1; upset <= upsets; upset++) choices *= points / upset;
  return choices;
}

function drawUpset(space: FaultSpace, { from, to }: Interval, flipped: number, name: string): Sample[number] {
  const [which, word, pattern, time] = fractions(name);
  const span =
    space[
      pick(
        space.map((each) => patternsIn([each], flipped)),
        which,
      )
    ];
  return {
    site: siteOf(span, Math.floor(word * span.words)),
    bits: patternAt(span.bits, flipped, Math.floor(pattern * choose(span.bits.length, flipped))),
    at: { cycle: from + Math.floor(time * (to - from)) },
  };
}

/** The place of the size that a fraction of their sum falls in. */
function pick(sizes: readonly number[], fraction: number): number {
  let rest = fraction * sum(sizes);
  let place = 0;
  while (place < sizes.length - 1 && rest >= sizes[place]) rest -= sizes[place++];
  return place;
}

/** Four independent numbers, uniform in [0, 1). */
function fractions(name: string): number[] {
  const digest = createHash('sha256').update(name).digest();
  return Array.from(
    { length: digest.length / DRAW_BYTES },
    (_, i) => Number(BigInt.asUintN(FRACTION_BITS, digest.readBigUInt64BE(i * DRAW_BYTES))) / 2 ** FRACTION_BITS,
  );
}
