/** Judges each sample by a whole run on a board, against the board's own clean run. */
import type { Outcome } from '../../../shared/outcomes';
import { Refusal } from '../../../shared/refusal';
import { printFault } from '../../faults/fault-text';
import type { Sample } from '../experiment/types';
import type { Judgement, Judges } from '../judges/judges';
import type { Plan } from '../plan/load-plan';
import type { Summary } from '../results';
import { sum } from '../statistics';
import { unlessAborted } from '../unless-aborted';
import { arrivalAt } from './arrivals';
import { BoardRunner, type BoardRun } from './board-runner';

const HANG_SLACK_CYCLES = 10_000;
/** Counting an arrival halts the processor, and may cost it the contents of its instruction cache. */
const CYCLES_PER_HALT = 1000;

export interface BoardChoice {
  readonly target: string;
  readonly console?: string;
}

export class BoardJudges implements Judges {
  readonly width = 1;
  readonly largestBatch = 1;

  static async open(
    { plan, clean: simulated }: { plan: Plan; clean: Summary['clean'] },
    { target, console }: BoardChoice,
    { say, signal }: { say(line: string): void; readonly signal: AbortSignal },
  ): Promise<BoardJudges> {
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
      return new BoardJudges(runner, plan, clean);
    } catch (error) {
      await runner.close();
      throw error;
    }
  }

  private constructor(
    private readonly runner: BoardRunner,
    private readonly plan: Plan,
    private readonly clean: BoardRun,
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
    const { setup } = this.plan;
    const arrivals = sample.map(({ at }) => arrivalAt(setup, at.cycle));
    const injected = arrivals.map(({ pc, arrival }, i) => printFault({ ...sample[i], at: { address: pc, arrival } }));
    const slack = HANG_SLACK_CYCLES + CYCLES_PER_HALT * sum(arrivals.map(({ arrival }) => arrival));
    const run = await this.runner.run(injected, this.clean.cycles * setup.hangFactor + slack);
    if (run.struckAt === undefined) {
      throw new Refusal(
        `the board never came to "${injected[0]}", though the simulator does; check the board file's memory and clock`,
      );
    }
    const [{ cycle, pc }] = arrivals;
    // A reset clears the board's count of cycles.
    const isTimed = run.ending === 'detected' || run.ending === 'crash';
    const noticed = isTimed ? { cycle: cycle + run.cycles - run.struckAt } : undefined;
    return { outcome: this.outcomeOf(run), struck: { cycle, pc }, noticed, injected };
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
