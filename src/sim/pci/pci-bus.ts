import { ALL_BITS, WORD_BYTES } from '../bits';
import { PlainState } from '../stateful';
import type { ConfigHeader } from './config-header';
import { cyclesOf } from './context';
import type { PciContext } from './context';
import type { Space, TargetFailure } from './types';

export type Failure = 'master-abort' | TargetFailure;

/** One word on its way. */
export interface DataPhase {
  readonly space: Space;
  readonly address: number;
  /** The byte enables, as a mask of data bits. */
  readonly lanes: number;
  readonly continuesBurst: boolean;
  /** The target may set these two. */
  waitClocks: number;
  failure?: TargetFailure;
}

/** Anything on the bus. */
export interface Agent {
  readonly header?: ConfigHeader;
  /** Whether it leaves its own transactions to others. A script may reach its performer's memory. */
  readonly ignoresItself?: boolean;
  claims(space: Space, address: number): boolean;
  read(phase: DataPhase): number;
  write(phase: DataPhase, word: number): void;
  /** Looks at an address that it claims, without any effect. */
  peek(space: Space, address: number): number | undefined;
}

export interface Burst {
  readonly master: Agent;
  /** Special cycles and interrupt acknowledges are in no space, and nobody claims them. */
  readonly space?: Space;
  readonly address: number;
  /** One for each word. */
  readonly lanes: readonly number[];
  /** Absent for a read. */
  readonly data?: readonly number[];
}

export interface Outcome {
  /** The words that got across before any failure. */
  readonly words: number[];
  readonly failure?: Failure;
  readonly endsAt: number;
}

const READ_TURNAROUND_CLOCKS = 1;
/** A master gives up when DEVSEL# has not come by the clock after subtractive decoding. */
const MASTER_ABORT_CLOCKS = 5;

export const wholeWords = (count: number): number[] => new Array<number>(count).fill(ALL_BITS);

/**
 * The bus and its arbiter. Masters get it in the order in which they ask, one burst at a time, which gives each the
 * same share. A burst's data moves when it is asked for, and its master then waits until its turn has ended.
 */
export class PciBus extends PlainState<{ freeAt: number; readyAt: number }> {
  private readonly agents: Agent[] = [];

  constructor(private readonly context: PciContext) {
    super({ freeAt: 0, readyAt: 0 });
  }

  get isReady(): boolean {
    return this.context.clock.cycles >= this.state.readyAt;
  }

  /** Where two claim an address, the first to be attached answers. */
  attach(agent: Agent): void {
    this.agents.push(agent);
  }

  /** RST#, as far as the bus itself goes. */
  reset(): void {
    this.state.readyAt = this.context.clock.cycles + cyclesOf(this.context, this.context.assumed.readyClocks);
  }

  peek(space: Space, address: number, master?: Agent): number | undefined {
    const word = this.targetOf(space, address, master)?.peek(space, address);
    return word === undefined ? undefined : word >>> 0;
  }

  transfer({ master, space, address: first, lanes, data }: Burst): Outcome {
    const words: number[] = [];
    let clocks = 0;
    let failure: Failure | undefined;
    let previous: Agent | undefined;
    while (words.length < lanes.length && !failure) {
      const i = words.length;
      const address = (first + i * WORD_BYTES) >>> 0;
      const target = space && this.targetOf(space, address, master);
      // A target disconnects at the end of its range, and the master starts again.
      const continuesBurst = target !== undefined && target === previous;
      if (!continuesBurst) clocks += this.context.assumed.overheadClocks;
      if (!target) {
        clocks += MASTER_ABORT_CLOCKS;
        failure = 'master-abort';
        break;
      }
      const phase: DataPhase = { space, address, lanes: lanes[i], continuesBurst, waitClocks: 0 };
      if (data) target.write(phase, data[i]);
      const word = data ? data[i] : target.read(phase);
      clocks += 1 + phase.waitClocks + (data || continuesBurst ? 0 : READ_TURNAROUND_CLOCKS);
      failure = phase.failure;
      if (failure === 'target-abort') target.header?.note('signalled-target-abort');
      if (failure === 'parity-error' && data) target.header?.note(failure);
      if (!failure) words.push(word >>> 0);
      previous = target;
    }
    // The receiver of the data is the one that detects bad parity.
    if (failure && space && !(failure === 'parity-error' && data)) master.header?.note(failure);
    return { words, failure, endsAt: this.occupy(clocks) };
  }

  /** Takes the next turn, and returns the cycle at which it ends. */
  occupy(clocks: number): number {
    const { state, context } = this;
    return (state.freeAt = Math.max(state.freeAt, context.clock.cycles) + cyclesOf(context, clocks));
  }

  private targetOf(space: Space, address: number, master?: Agent): Agent | undefined {
    return this.agents.find((agent) => !(agent === master && agent.ignoresItself) && agent.claims(space, address));
  }
}
