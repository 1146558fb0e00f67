/** Judges each sample by a whole run on a board, against the board's own clean run. */
import type { Outcome } from '../../../shared/outcomes';
import { Refusal } from '../../../shared/refusal';
import { printFault } from '../../faults/fault-text';
import type { Sample } from '../experiment/types';
import { hangCycleOf } from '../hang-cycle';
import type { Judgement, Judges } from '../judges/judges';
import type { Plan } from '../plan/load-plan';
import type { FindIntervals } from '../sampling/full-sampling';
import { sum } from '../statistics';
import type { Campaign } from '../summarise';
import { unlessAborted } from '../unless-aborted';
import { arrivalAt, cheapestArrival, type Arrival } from './arrivals';
import { BoardRunner, type BoardRun } from './board-runner';

/** Counting an arrival halts the processor, and may cost it the contents of its instruction cache. */
const CYCLES_PER_HALT = 1000;

/** An arrival that a board never comes to is divided by this for the next try. */
const RETREAT = 8;

export interface BoardChoice {
  readonly target: string;
  readonly console?: string;
}

export class BoardJudges implements Judges {
  readonly width = 1;
  readonly largestBatch = 1;

  static async open(
    campaign: Campaign,
    findIntervals: FindIntervals,
    { target, console }: BoardChoice,
    { say, signal }: { say(line: string): void; readonly signal: AbortSignal },
  ): Promise<BoardJudges> {
    const { plan, clean: simulated } = campaign;
    if (simulated.output !== '' && !console) {
      throw new Refusal(
        "the program's output is part of each verdict; name the board's console with --console serial:PORT",
      );
    }
    const runner = await BoardRunner.open(plan, target, console, say);
    try {
      const clean = await unlessAborted(runner.run([], plan.setup.mostCycles), signal);
      requirePass(clean, plan);
      if (simulated.output !== '' && clean.output === '')
        throw new Refusal(`the clean run sent nothing to ${console}; is that the program's UART?`);
      if (clean.output !== simulated.output)
        say("warning: the clean run's output on the board differs from the simulator's");
      return new BoardJudges(runner, campaign, clean, findIntervals, say);
    } catch (error) {
      await runner.close();
      throw error;
    }
  }

  private constructor(
    private readonly runner: BoardRunner,
    private readonly campaign: Campaign,
    private readonly clean: BoardRun,
    private readonly findIntervals: FindIntervals,
    private readonly say: (line: string) => void,
  ) {}

  async judge(samples: readonly Sample[]): Promise<Judgement[]> {
    const judgements: Judgement[] = [];
    for (const sample of samples) judgements.push(await this.judgeOne(sample));
    return judgements;
  }

  close(): Promise<void> {
    return this.runner.close();
  }

  private async judgeOne(sample: Sample): Promise<Judgement> {
    const { plan, clean } = this.campaign;
    const exact = sample.map(({ at }) => arrivalAt(plan.setup, at.cycle));
    // After a first upset, the clean run no longer says where a second may move to.
    const arrivals =
      sample.length > 1 ? exact : [await cheapestArrival(plan.setup, sample[0], clean.cycles, this.findIntervals)];
    const { run, injected, struckAt } = await this.strike(sample, arrivals);
    // A reset clears the board's count of cycles.
    const isTimed = run.ending === 'detected' || run.ending === 'crash';
    const noticed = isTimed ? { cycle: arrivals[0].cycle + run.cycles - struckAt } : undefined;
    return { outcome: this.outcomeOf(run), struck: exact[0], noticed, injected };
  }

  private async strike(
    sample: Sample,
    arrivals: readonly Arrival[],
  ): Promise<{ run: BoardRun; injected: string[]; struckAt: number }> {
    const injected = arrivals.map(({ pc, arrival }, i) => printFault({ ...sample[i], at: { address: pc, arrival } }));
    const halts = CYCLES_PER_HALT * sum(arrivals.map(({ arrival }) => arrival));
    const run = await this.runner.run(
      injected,
      hangCycleOf(this.clean.cycles, this.campaign.plan.setup.hangFactor) + halts,
    );
    // An upset may well keep the run from coming to the next, but only by changing it.
    const isShort = run.unstruck.length > 0 && this.outcomeOf(run) === 'masked';
    if (run.struckAt !== undefined && !isShort) return { run, injected, struckAt: run.struckAt };

    const isMissed = (i: number): boolean => run.unstruck.includes(injected[i]);
    const missed = `the board never came to "${run.unstruck[0]}"`;
    if (arrivals.every(({ arrival }, i) => arrival === 1 || !isMissed(i))) {
      throw new Refusal(
        `${missed}, though the simulator does; check the board file, or leave that code out of the span`,
      );
    }
    this.say(`${missed}, as its loop went round fewer times; striking in an earlier lap`);
    return this.strike(
      sample,
      arrivals.map((each, i) => (isMissed(i) ? { ...each, arrival: Math.ceil(each.arrival / RETREAT) } : each)),
    );
  }

  /** A board cannot tell `corrected` and `latent` from `masked`. */
  private outcomeOf(run: BoardRun): Outcome {
    if (run.ending !== 'exit' && run.ending !== 'until') return run.ending;
    const compared = ['ending', 'exitCode', 'output', 'watched'] as const;
    return compared.every((key) => run[key] === this.clean[key]) ? 'masked' : 'wrong-output';
  }
}

function requirePass({ ending, exitCode = 0, message }: BoardRun, { setup }: Plan): void {
  if (ending === 'until' || (ending === 'exit' && exitCode >>> 0 === setup.exitCode >>> 0)) return;
  const cause =
    ending === 'exit'
      ? `it exits with status ${exitCode}, not ${setup.exitCode}`
      : (message ?? `its outcome is ${ending}`);
  throw new Refusal(`the clean run fails on the board: ${cause}`);
}
