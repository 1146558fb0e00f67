/** Whole runs on a board, and what can be seen of them from outside. */
import { setTimeout as sleep } from 'node:timers/promises';
import { Refusal } from '../../../shared/refusal';
import type { TargetEvent } from '../../../shared/target';
import { laneMask, WORD_BYTES } from '../../../sim/bits';
import { WINDOW_MOVES } from '../../../sim/cpu/control-transfer';
import { Psr, WINDOW_MASK } from '../../../sim/cpu/state';
import { decode } from '../../../sim/isa/decode';
import type { DebugTarget } from '../../target/debug-target';
import { openTarget } from '../../target/open-target';
import type { Plan } from '../plan/load-plan';

/** Longer than a USB adapter holds bytes back. */
const QUIET_MS = 100;
const MOST_QUIET_WAITS = 20;
const RESET_WARNING = /has been reset/;

export interface BoardRun {
  readonly ending: 'detected' | 'watchdog-reset' | 'crash' | 'hang' | 'until' | 'exit';
  readonly exitCode?: number;
  /** Why it crashed. */
  readonly message?: string;
  readonly cycles: number;
  /** When the first upset struck, by the board's own count. */
  readonly struckAt?: number;
  /** The faults whose triggers never came. */
  readonly unstruck: readonly string[];
  readonly output: string;
  readonly watched: string;
}

export class BoardRunner {
  private target!: DebugTarget;
  private output = '';
  private wasReset = false;
  private struckAt?: number;

  static async open(
    plan: Plan,
    link: string,
    console: string | undefined,
    say: (line: string) => void,
  ): Promise<BoardRunner> {
    const runner = new BoardRunner(plan, say);
    runner.target = await openTarget(
      link,
      { board: plan.setup.board, console },
      {
        onState() {},
        onConsole: (_, bytes) => void (runner.output += Buffer.from(bytes).toString('latin1')),
        onEvents: (events) => events.forEach((event) => runner.note(event)),
      },
    );
    return runner;
  }

  private constructor(
    private readonly plan: Plan,
    private readonly say: (line: string) => void,
  ) {}

  async run(faults: readonly string[], mostCycles: number): Promise<BoardRun> {
    const { target, plan } = this;
    const { detected, until } = plan.setup;
    await target.load(plan.imagePath);
    [this.output, this.wasReset, this.struckAt] = ['', false, undefined];
    const ids: number[] = [];
    for (const address of [...detected, ...(until && 'address' in until ? [until.address] : [])]) {
      ids.push(await target.addBreakpoint({ kind: 'code', address }));
    }
    await target.inject(faults);

    const end = await this.runToEnd(ids.slice(0, detected.length), mostCycles);
    const { cycles } = await target.progress();
    // At an exit the target has waited for the last bytes itself.
    if (end.ending !== 'exit') await this.awaitSilence();
    const watched = end.ending === 'exit' || end.ending === 'until' ? await this.readWatched() : '';
    for (const id of ids) await target.removeBreakpoint(id);
    const pending = (await target.unsettledFaults()).filter(({ fate }) => fate === 'pending');
    const unstruck = pending.map(({ fault }) => fault);
    return { ...end, cycles, struckAt: this.struckAt, unstruck, output: this.output, watched };
  }

  close(): Promise<void> {
    return this.target.close();
  }

  private async runToEnd(
    detectors: number[],
    mostCycles: number,
  ): Promise<Pick<BoardRun, 'ending' | 'exitCode' | 'message'>> {
    const { board, until } = this.plan.setup;
    for (let arrivals = 0; ;) {
      await this.target.resume({ maxSeconds: mostCycles / board.clockHz });
      const { state, cause } = await this.target.stopped();
      if (state.kind === 'failed') throw new Refusal(state.message);
      const hit = state.kind === 'paused' && cause?.kind === 'breakpoint' ? cause.breakpoints : [];
      if (hit.some((id) => detectors.includes(id))) return { ending: 'detected' };
      if (this.wasReset) return { ending: 'watchdog-reset' };
      if (state.kind === 'limit') return { ending: 'hang' };
      if (state.kind === 'exited' && !state.message) return { ending: 'exit', exitCode: state.exitCode };
      if (state.kind === 'exited' || state.kind === 'crashed') return { ending: 'crash', message: state.message };
      if (hit.length === 0) return { ending: 'crash', message: 'it halted where there is no breakpoint' };
      if (await this.takesWindowTrap()) continue;
      if (until && 'arrival' in until && ++arrivals === until.arrival) return { ending: 'until' };
    }
  }

  /** Such a `save` or `restore` comes to its breakpoint again, and that is the same arrival. */
  private async takesWindowTrap(): Promise<boolean> {
    const { pc, psr, wim } = await this.target.registers();
    const [word = 0] = await this.target.readWords(pc, 1);
    const { kind } = decode(word).instruction;
    if (kind !== 'save' && kind !== 'restore') return false;
    return Psr.ET.isSet(psr) && (wim & (1 << ((Psr.CWP.get(psr) + WINDOW_MOVES[kind].step) & WINDOW_MASK))) !== 0;
  }

  private note(event: TargetEvent): void {
    if (event.kind === 'upset') this.struckAt ??= event.cycle;
    if (event.kind !== 'warning') return;
    if (!RESET_WARNING.test(event.message)) return this.say(`warning: ${event.message}`);
    this.wasReset = true;
    // What boots now is not our run. If the halt fails, the state tells of it.
    this.target.halt().catch(() => {});
  }

  private async awaitSilence(): Promise<void> {
    for (let waits = 0, before = -1; before < this.output.length && waits < MOST_QUIET_WAITS; waits++) {
      before = this.output.length;
      await sleep(QUIET_MS);
    }
  }

  private async readWatched(): Promise<string> {
    const bytes: (number | undefined)[] = [];
    for (const { address, length } of this.plan.setup.watch) {
      const offset = address % WORD_BYTES;
      const words = await this.target.readWords(address - offset, Math.ceil((offset + length) / WORD_BYTES));
      for (let byte = offset; byte < offset + length; byte++) {
        const word = words[Math.floor(byte / WORD_BYTES)];
        bytes.push(word && word & laneMask(byte, 1));
      }
    }
    return bytes.join();
  }
}
