import { ALL_BITS, hex, WORD_BYTES } from '../bits';
import { PlainState } from '../stateful';
import { SimulatorError } from '../types';
import { enabledLanes } from './byte-lanes';
import { cyclesOf, PCI_WARNING } from './context';
import type { PciContext } from './context';
import { wholeWords } from './pci-bus';
import type { Agent, DataPhase, Outcome, PciBus } from './pci-bus';
import type { Actor } from './scheduler';
import type { PciStep, Place, Signal, TargetFailure, TransferStep } from './types';

/** The pause between two reads of a `poll` step. */
const POLL_CLOCKS = 64;
const TRANSFERS: readonly string[] = ['write', 'read', 'poll', 'copy'] satisfies TransferStep['do'][];

type Step<Kind> = Extract<PciStep, { do: Kind }>;

/** What the host and the slots are plugged into. */
export interface Backplane {
  readonly context: PciContext;
  readonly bus: PciBus;
  /** The AD line that selects a slot, or else the chip. Throws for an empty slot. */
  idselOf(slot?: number): number;
}

export interface SignalHandler {
  /** The script waits until this holds. */
  isPossible?(): boolean;
  /** Returns the cycle at which the script goes on, if that is not at once. */
  send?(): number | void;
}

/** The host or a card, as its script needs it. */
export interface Performer extends Agent {
  readonly title: string;
  readonly mayMaster: boolean;
  readonly signals: Partial<Record<Signal, SignalHandler>>;
}

interface ScriptState {
  steps: PciStep[];
  dueAt: number;
  /** How many words of the first step have been moved. */
  done: number;
  lastRead: number[];
  nextFailure: TargetFailure | null;
}

const isTransfer = (step: PciStep): step is TransferStep => TRANSFERS.includes(step.do);
const atStart = (): ScriptState => ({ steps: [], dueAt: Infinity, done: 0, lastRead: [], nextFailure: null });

/** Takes a master through its steps, one burst at a time. */
export class Script extends PlainState<ScriptState> implements Actor {
  constructor(
    private readonly backplane: Backplane,
    private readonly performer: Performer,
  ) {
    super(atStart());
  }

  get dueAt(): number {
    return this.state.dueAt;
  }

  /** Forgets all, and takes the first of these steps when the bus is ready. */
  restart(steps: readonly PciStep[] = []): void {
    Object.assign(this.state, atStart());
    this.add(steps);
    if (steps.length > 0) this.state.dueAt = this.backplane.bus.state.readyAt;
  }

  add(steps: readonly PciStep[]): void {
    for (const step of steps) this.check(step);
    for (const step of structuredClone(steps)) this.state.steps.push(step);
  }

  /** Lets a `fail` step spoil a data phase of which the performer is the target. */
  spoils(phase: DataPhase): boolean {
    const { state } = this;
    if (!state.nextFailure || phase.space === 'config') return false;
    phase.failure = state.nextFailure;
    state.nextFailure = null;
    return true;
  }

  wake(): void {
    if (this.state.dueAt === Infinity && this.canGoOn) this.state.dueAt = this.backplane.context.clock.cycles;
  }

  act(): void {
    const { state } = this;
    if (!this.canGoOn) {
      state.dueAt = Infinity;
      return;
    }
    const { steps } = state;
    const isOver = this.perform(steps[0]);
    if (state.steps !== steps) {
      // The step reached PCI_RESET, which has started the script again.
      Object.assign(state, { done: 0, dueAt: this.backplane.bus.state.readyAt });
    } else if (isOver) {
      steps.shift();
      state.done = 0;
    }
  }

  private get canGoOn(): boolean {
    const step: PciStep | undefined = this.state.steps[0];
    if (!step) return false;
    if (isTransfer(step)) return this.performer.mayMaster;
    return step.do === 'wait' || step.do === 'fail' || (this.performer.signals[step.do]!.isPossible?.() ?? true);
  }

  private check(step: PciStep): void {
    const refuse = (text: string): never => {
      throw new SimulatorError(`${this.performer.title} ${text}`);
    };
    if (step.do === 'wait') {
      if (!(step.time >= 0 && step.time < Infinity)) refuse(`cannot wait for ${step.time} seconds`);
    } else if (isTransfer(step)) {
      const addresses = step.do === 'copy' ? [step.from, step.to] : [this.addressOf(step)];
      const odd = addresses.find((address) => address % WORD_BYTES !== 0);
      if (odd !== undefined) refuse(`cannot ${step.do} at ${hex(odd)}, which is not a multiple of 4`);
      const words = wordsOf(step);
      if (!Number.isInteger(words) || words < 1) refuse(`cannot ${step.do} ${words} words`);
    } else if (step.do !== 'fail' && !this.performer.signals[step.do]) {
      refuse(`cannot do "${step.do}"`);
    }
  }

  /** Returns whether the step is over. */
  private perform(step: PciStep): boolean {
    const { state } = this;
    if (step.do === 'poll') return this.poll(step);
    if (isTransfer(step)) {
      const count = Math.min(wordsOf(step) - state.done, this.backplane.context.assumed.burstWords);
      if (step.do === 'read') return this.read(step, count);
      const { failure } = step.do === 'write' ? this.write(step, count) : this.copy(step, count);
      if (failure) this.complain(`could not ${step.do} at ${describe(step)}: ${failure.replace('-', ' ')}`);
      state.done += count;
      return failure !== undefined || state.done === wordsOf(step);
    }
    if (step.do === 'wait') state.dueAt += Math.round(step.time * this.backplane.context.processorHz);
    else if (step.do === 'fail') state.nextFailure = step.with;
    else state.dueAt = this.performer.signals[step.do]!.send?.() ?? state.dueAt;
    return true;
  }

  private write(step: Step<'write'>, count: number): Outcome {
    const { done } = this.state;
    const lanes = wholeWords(count).fill(step.byteEnables === undefined ? ALL_BITS : enabledLanes(step.byteEnables));
    return this.transfer(step, lanes, step.data.slice(done, done + count));
  }

  private copy({ from, to }: Step<'copy'>, count: number): Outcome {
    const source = this.transfer({ address: from }, wholeWords(count));
    return source.failure ? source : this.transfer({ address: to }, wholeWords(count), source.words);
  }

  private read(step: Step<'read'>, count: number): boolean {
    const { state } = this;
    const { expect = [], mask = ALL_BITS } = step;
    const { words, failure } = this.transfer(step, wholeWords(count));
    if (state.done === 0) state.lastRead = [];
    state.lastRead.push(...words);
    state.done += count;
    if (failure) this.complain(`could not read at ${describe(step)}: ${failure.replace('-', ' ')}`);
    if (failure || state.done < wordsOf(step)) return failure !== undefined;
    const wrong = expect.findIndex((word, i) => ((word ^ state.lastRead[i]) & mask) !== 0);
    if (wrong < 0) return true;
    const place = describe({ ...step, address: step.address + wrong * WORD_BYTES });
    this.complain(`read ${hex(state.lastRead[wrong])} at ${place}, but expected ${hex(expect[wrong])}`);
    return true;
  }

  /** An abort only means "not yet": the window may still be closed. */
  private poll(step: Step<'poll'>): boolean {
    const { words, failure } = this.transfer(step, wholeWords(1));
    const isOver = !failure && ((words[0] ^ step.until) & (step.mask ?? ALL_BITS)) === 0;
    if (!isOver) this.state.dueAt += cyclesOf(this.backplane.context, POLL_CLOCKS);
    return isOver;
  }

  private transfer(place: Place, lanes: number[], data?: readonly number[]): Outcome {
    const address = this.addressOf(place) + this.state.done * WORD_BYTES;
    const space = place.space ?? 'memory';
    const outcome = this.backplane.bus.transfer({ master: this.performer, space, address, lanes, data });
    this.state.dueAt = outcome.endsAt;
    return outcome;
  }

  private addressOf({ space, slot, address }: Place): number {
    return space === 'config' ? 2 ** this.backplane.idselOf(slot) + address : address;
  }

  /** Not `Journal.warn`, which would drop the second complaint while the processor sleeps at one address. */
  private complain(text: string): void {
    const { journal } = this.backplane.context;
    journal.record({
      kind: 'warning',
      warning: PCI_WARNING,
      message: `${this.performer.title} ${text}`,
      ...journal.now(),
    });
  }
}

function wordsOf(step: TransferStep): number {
  if (step.do === 'write') return step.data.length;
  if (step.do === 'read') return step.words ?? step.expect?.length ?? 1;
  return step.do === 'copy' ? step.words : 1;
}

function describe(step: TransferStep): string {
  if (step.do === 'copy') return `${hex(step.from)} to ${hex(step.to)}`;
  return `${step.space ?? 'memory'} address ${hex(step.address)}`;
}
