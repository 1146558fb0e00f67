/** Finds the faults that two campaigns both ran, in whatever order, and sets their outcomes side by side. */
import { OUTCOMES, type Outcome } from '../experiment/types';
import type { ResultLine } from '../results';
import { agree, lumpedIn } from './measures';
import { faultsOf, readResults, type CampaignFolder } from './read-results';

/** Beyond this many samples the files are read again for each further share of the faults, so memory stays flat. */
const SAMPLES_PER_PASS = 250_000;
const MOST_EXAMPLES = 10;
const HASH_FACTOR = 31;

export interface Disagreement {
  readonly result: ResultLine;
  readonly other: Outcome;
}

export interface Pairing {
  /** Samples, by this campaign's outcome and then the other's, in the order of `OUTCOMES`. */
  readonly matrix: number[][];
  pairs: number;
  disagreements: number;
  readonly examples: Disagreement[];
}

type CountedCampaign = CampaignFolder & { readonly samples: number };

function keyOf(result: ResultLine): string {
  return faultsOf(result).join('\n');
}

function hashOf(text: string): number {
  let hash = 0;
  for (let index = 0; index < text.length; index++) hash = Math.imul(hash, HASH_FACTOR) + text.charCodeAt(index);
  return hash >>> 0;
}

/** A fault can be drawn twice, so each has a list. */
async function outcomesByFault(
  campaign: CampaignFolder,
  isWanted: (key: string) => boolean,
): Promise<Map<string, Outcome[]>> {
  const outcomes = new Map<string, Outcome[]>();
  for await (const results of readResults(campaign)) {
    for (const result of results) {
      const key = keyOf(result);
      if (!isWanted(key)) continue;
      const earlier = outcomes.get(key);
      if (earlier) earlier.push(result.outcome);
      else outcomes.set(key, [result.outcome]);
    }
  }
  return outcomes;
}

export async function pairFaults(
  campaign: CampaignFolder,
  otherCampaign: CountedCampaign,
  onDisagreements: (disagreements: readonly Disagreement[]) => void,
  samplesPerPass = SAMPLES_PER_PASS,
): Promise<Pairing> {
  const matrix = OUTCOMES.map(() => OUTCOMES.map(() => 0));
  const pairing: Pairing = { matrix, pairs: 0, disagreements: 0, examples: [] };
  const lumped = lumpedIn(campaign.summary, otherCampaign.summary);
  const passes = Math.ceil(otherCampaign.samples / samplesPerPass);
  for (let pass = 0; pass < passes; pass++) {
    const unpaired = await outcomesByFault(otherCampaign, (key) => hashOf(key) % passes === pass);
    for await (const results of readResults(campaign)) {
      const disagreements: Disagreement[] = [];
      for (const result of results) {
        const other = unpaired.get(keyOf(result))?.shift();
        if (other === undefined) continue;
        pairing.pairs++;
        matrix[OUTCOMES.indexOf(result.outcome)][OUTCOMES.indexOf(other)]++;
        if (!agree(result.outcome, other, lumped)) disagreements.push({ result, other });
      }
      pairing.disagreements += disagreements.length;
      pairing.examples.push(...disagreements.slice(0, MOST_EXAMPLES - pairing.examples.length));
      onDisagreements(disagreements);
    }
  }
  return pairing;
}
