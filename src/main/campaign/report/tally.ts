/** All that a report needs from the lines of one campaign. Its size follows the program's, not the samples'. */
import { join } from 'node:path';
import { Refusal } from '../../../shared/refusal';
import { OUTCOMES, type Outcome } from '../experiment/types';
import { RESULTS_FILE, SUMMARY_FILE, type ResultLine, type Summary } from '../results';
import { FaultMap } from './fault-map';
import { Latencies } from './latency';
import { Ranking, RANKING_NAMES, type RankingName } from './ranking';
import { readResults, type CampaignFolder } from './read-results';

export class Tally implements CampaignFolder {
  readonly rankings = Object.fromEntries(RANKING_NAMES.map((name) => [name, new Ranking(name)])) as Readonly<
    Record<RankingName, Ranking>
  >;
  readonly map: FaultMap;
  readonly latencies = new Map<Outcome, Latencies>();
  samples = 0;
  failedWeight = 0;
  mostUpsets = 1;
  private weight = 0;
  private readonly samplesByOutcome = new Map<Outcome, number>();

  constructor(
    readonly folder: string,
    readonly summary: Summary,
  ) {
    this.map = new FaultMap(summary.space, summary.samples);
  }

  async read(onResults?: (results: readonly ResultLine[]) => void): Promise<void> {
    for await (const results of readResults(this)) {
      for (const result of results) this.add(result);
      onResults?.(results);
    }
    this.checkAgainstSummary();
  }

  /** The lines of an unfinished campaign have to stand for as much of the fault space as its summary does. */
  absolute(weight: number): number {
    const { complete, outcomes } = this.summary;
    if (complete || this.weight === 0) return weight;
    return (weight * OUTCOMES.reduce((sum, outcome) => sum + outcomes[outcome].absolute, 0)) / this.weight;
  }

  private add(result: ResultLine): void {
    const { outcome, weight, latency, faults } = result;
    const failed = this.summary.failures.outcomes.includes(outcome);
    this.samples++;
    this.weight += weight;
    if (failed) this.failedWeight += weight;
    this.mostUpsets = Math.max(this.mostUpsets, faults?.length ?? 1);
    this.samplesByOutcome.set(outcome, (this.samplesByOutcome.get(outcome) ?? 0) + 1);
    for (const name of RANKING_NAMES) this.rankings[name].add(result, failed);
    this.map.add(result);
    if (latency === undefined) return;
    const latencies = this.latencies.get(outcome) ?? new Latencies();
    this.latencies.set(outcome, latencies);
    latencies.add(latency, weight);
  }

  /** A file that was cut at the end of a line looks whole until it is counted. */
  private checkAgainstSummary(): void {
    const check = (what: string, found: number, expected: number): void => {
      if (found === expected) return;
      const cause = `it has ${found} ${what}, but ${SUMMARY_FILE} counts ${expected}`;
      throw new Refusal(`${join(this.folder, RESULTS_FILE)}: the file is cut or damaged: ${cause}`);
    };
    check('samples', this.samples, this.summary.samples);
    for (const outcome of OUTCOMES) {
      check(`${outcome} samples`, this.samplesByOutcome.get(outcome) ?? 0, this.summary.outcomes[outcome].samples);
    }
  }
}
