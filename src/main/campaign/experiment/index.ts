/** Finds the outcomes of upsets in one program, with as little running as leaves every answer the same. */
import { Refusal } from '../../../shared/refusal';
import type { Site, Trigger } from '../../../sim/faults/fault';
import { checkFault } from '../../../sim/faults/sites';
import type { Moment } from '../../../sim/types';
import { useBranchHints } from '../../target/branch-hints';
import { CleanRun } from './clean-run';
import { findFirstDifference } from './first-difference';
import { isWatched } from './observe';
import { Playback } from './playback';
import { findIntervals, survey } from './survey';
import type { Finding } from './survey';
import { Trial } from './trial';
import type { Effort, Interval, Sample, Setup, Verdict } from './types';

/** Verdicts of intervals are forgotten when there are this many, which keeps memory flat. */
const MOST_REMEMBERED = 20_000;

export class Experiment {
  readonly effort: Effort = { inferred: 0, shared: 0, rejoined: 0, ranToEnd: 0 };
  private readonly playback: Playback;
  private readonly clean: CleanRun;
  private readonly byInterval = new Map<string, Verdict>();

  /** Makes the clean run, and throws a Refusal unless it passes. */
  constructor(private readonly setup: Setup) {
    useBranchHints();
    this.playback = new Playback(setup);
    this.clean = new CleanRun(this.playback);
  }

  /** The length of the clean run. */
  get cycles(): number {
    return this.clean.ending.cycle;
  }

  /** What the clean run sent, all UARTs together. */
  get output(): Uint8Array {
    return Uint8Array.from(this.clean.transcript);
  }

  /** When the clean run gets to a trigger; undefined if it never does. */
  cycleOf(trigger: Trigger): number | undefined {
    if ('cycle' in trigger) return trigger.cycle <= this.cycles ? trigger.cycle : undefined;
    const ending = new Playback({ ...this.setup, until: trigger }).runTo(this.cycles + 1);
    return ending?.reason === 'until' ? ending.cycle : undefined;
  }

  /** Each call replays the clean run once, so give it some hundreds of samples at a time. */
  judge(samples: readonly Sample[]): Verdict[] {
    samples.forEach((sample) => this.check(sample));
    const singles = samples.flatMap((sample) => (sample.length === 1 ? sample : []));
    const findings = survey(this.playback, this.clean, [...new Set(singles)]);
    return samples.map((sample) => {
      const finding = sample.length === 1 ? findings.get(sample[0]) : undefined;
      return finding ? this.judgeSurveyed(sample[0], finding) : this.run(sample);
    });
  }

  /** One whole run from the start, with no short cut. */
  judgePlainly(sample: Sample): Verdict {
    this.check(sample);
    return new Trial(this.playback, this.clean, this.clean.checkpoints[0], sample).judge(false);
  }

  /** For each site, intervals that cover the span. */
  intervals(sites: readonly Site[], span: Interval): Interval[][] {
    return findIntervals(this.playback, this.clean, sites, span);
  }

  /** The first instruction whose operands, effect or time differ from the clean run's. */
  firstDifference(sample: Sample): Moment | undefined {
    this.check(sample);
    const finding = sample.length === 1 ? survey(this.playback, this.clean, sample).get(sample[0]) : undefined;
    if (finding && finding.first?.touch !== 'used') return undefined;
    const [clean, faulty] = [this.playback, new Playback(this.setup)];
    const start = this.clean.before(firstCycle(sample));
    for (const playback of [clean, faulty]) playback.restore(start);
    faulty.machine.faults.inject(sample);
    const from = Math.max(firstCycle(sample), finding?.first ? this.clean.before(finding.first.cycle).cycle : 0);
    const [hasEnded] = [clean, faulty].map((playback) => playback.runTo(from));
    return hasEnded ? undefined : findFirstDifference(clean, faulty);
  }

  private judgeSurveyed(upset: Sample[number], { struck, word, memoryMap, first }: Finding): Verdict {
    const { site, bits } = upset;
    const mayBeWatched = this.setup.watch.length > 0 && memoryMap !== this.clean.end.memoryMap;
    const showsAtEnd = site.kind === 'mem' && (mayBeWatched || isWatched(this.setup.watch, site.address));
    if (first?.touch === 'replaced' || (!first && !showsAtEnd)) {
      this.effort.inferred++;
      return { outcome: first ? 'masked' : 'latent', struck };
    }

    const interval = `${word} ${bits.join()} ${first?.cycle}`;
    let verdict = this.byInterval.get(interval);
    if (verdict) {
      this.effort.shared++;
    } else {
      // Nothing notices the upset before the touch, so it may as well strike at the last checkpoint before that.
      const latest = this.clean.before(first?.cycle ?? this.cycles);
      const mayMove = latest.cycle > upset.at.cycle && (site.kind !== 'mem' || latest.memoryMap === memoryMap);
      verdict = mayMove ? this.run([{ ...upset, at: { cycle: latest.cycle } }], latest) : this.run([upset]);
      if (this.byInterval.size === MOST_REMEMBERED) this.byInterval.clear();
      this.byInterval.set(interval, verdict);
    }
    return { ...verdict, struck };
  }

  private run(sample: Sample, start = this.clean.before(firstCycle(sample))): Verdict {
    const trial = new Trial(this.playback, this.clean, start, sample);
    const verdict = trial.judge(true);
    this.effort[trial.rejoined ? 'rejoined' : 'ranToEnd']++;
    return verdict;
  }

  private check(sample: Sample): void {
    const late = sample.find(({ at }) => at.cycle >= this.cycles);
    if (late) throw new Refusal(`an upset at cycle ${late.at.cycle} is too late: the clean run ends at ${this.cycles}`);
    for (const upset of sample) checkFault(this.setup.board, upset);
  }
}

const firstCycle = (sample: Sample): number => Math.min(...sample.map(({ at }) => at.cycle));
