/** The simulator as a `Target`, in the calling thread. `openSimulator` puts one in a worker. */
import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';
import type { Image } from '../../formats/image';
import { MIB } from '../../shared/quantity';
import { messageOf, Refusal } from '../../shared/refusal';
import type { DisassembledLine, FaultOutcome, GpioChange, Progress, RandomUpsets } from '../../shared/target';
import type { Registers, TargetState } from '../../shared/target';
import type { Board } from '../../sim/board';
import { disassemble } from '../../sim/isa/disassemble';
import { Machine } from '../../sim/machine';
import { SimulatorError, type Engine, type LoadOptions, type Stop, type UartOutput } from '../../sim/types';
import { persistFlash, restoreFlash } from '../board/flash-file';
import { readImage } from '../files/read-image';
import { describeEvent } from './describe-event';
import { describeCrash, describeExit } from './describe-stop';
import { FaultSession } from './fault-session';
import { GpioDriver } from './gpio-driver';
import { Pacer } from './pacer';
import { SliceRunner } from './slice-runner';
import type { ResumeOptions, Target, TargetEvents } from './target';

export interface SimulatorOptions extends LoadOptions {
  readonly board: Board;
  readonly engine?: Engine;
}

interface Session {
  readonly image: Image;
  readonly machine: Machine;
  readonly slices: SliceRunner;
  readonly pins: GpioDriver;
  readonly faults: FaultSession;
  startedUp: boolean;
  /** Whether the program has run since the flash was last saved. */
  hasRun: boolean;
}

const WORD_BYTES = 4;
const START_UP_SECONDS = 0.1;
const MAX_QUEUED_INPUT_BYTES = MIB;
/** Well within the whole numbers that a double holds; 521 days at 100 MHz. */
const LAST_CYCLE = 2 ** 52;

export class Simulation implements Target {
  private session?: Session;
  private state: TargetState = { kind: 'empty' };
  /** Counts changes of state. A run goes on only while no other change has come after its own. */
  private epoch = 0;
  private readonly waiters: (() => void)[] = [];

  constructor(
    private readonly options: SimulatorOptions,
    private readonly events: TargetEvents,
  ) {}

  async load(imagePath: string, address?: number): Promise<void> {
    try {
      this.start(readImage(imagePath, address));
    } catch (error) {
      throw error instanceof SimulatorError ? new Refusal(`${imagePath}: ${error.message}`) : error;
    }
  }

  async reset(): Promise<void> {
    this.start(this.loaded().image);
  }

  async resume(options: ResumeOptions = {}): Promise<void> {
    if (this.state.kind === 'running') return;
    const session = this.stoppedMidway();
    this.enter({ kind: 'running' });
    const { epoch } = this;
    this.run(session, options, () => this.epoch === epoch).catch((error: unknown) => {
      if (this.epoch === epoch) this.enter({ kind: 'failed', message: `the simulator failed: ${messageOf(error)}` });
    });
  }

  async halt(): Promise<void> {
    if (this.state.kind !== 'running') return;
    this.publishWithoutWaiting(this.loaded().machine.takeUartOutput());
    this.enter({ kind: 'paused' });
  }

  async step(): Promise<void> {
    if (this.state.kind === 'running') throw new Refusal('the program is running; pause it first');
    const session = this.stoppedMidway();
    session.hasRun = true;
    const stop = session.pins.step();
    if (stop.reason !== 'limit') return this.finish(session, stop, []);
    this.publishWithoutWaiting(session.machine.takeUartOutput());
    this.enter({ kind: 'paused' });
  }

  async registers(): Promise<Registers> {
    return this.loaded().machine.registers();
  }

  async progress(): Promise<Progress> {
    const statistics = this.loaded().machine.statistics();
    return { ...statistics, seconds: statistics.cycles / this.options.board.clockHz };
  }

  async readWords(address: number, count: number): Promise<(number | undefined)[]> {
    const { machine } = this.loaded();
    return wordAddresses(address, count).map((at) => machine.peekWord(at));
  }

  async disassemble(address: number, count: number): Promise<DisassembledLine[]> {
    const { machine, image } = this.loaded();
    return wordAddresses(address, count).flatMap((at) => {
      const word = machine.peekWord(at);
      if (word === undefined) return [];
      const text = disassemble(word, at, (target) => image.symbols.describe(target));
      return { address: at, word, text, label: image.symbols.startingAt(at)?.name };
    });
  }

  async sendToUart(uart: number, bytes: Uint8Array): Promise<void> {
    const { machine } = this.loaded();
    machine.sendToUart(uart, bytes);
    this.wake();
    while (this.session?.machine === machine && machine.pendingUartInput(uart) > MAX_QUEUED_INPUT_BYTES) {
      await this.nextChange();
    }
  }

  async driveGpio(changes: readonly GpioChange[]): Promise<number> {
    const { machine, pins } = this.loaded();
    pins.schedule(changes);
    this.wake();
    return changes.filter(({ cycle = Infinity }) => cycle < machine.cycles).length;
  }

  async inject(faults: readonly string[]): Promise<void> {
    this.loaded().faults.inject(faults);
    this.wake();
  }

  async injectRandomly(upsets: RandomUpsets): Promise<void> {
    this.loaded().faults.injectRandomly(upsets);
    this.wake();
  }

  async unsettledFaults(): Promise<FaultOutcome[]> {
    return this.loaded().faults.unsettled();
  }

  async close(): Promise<void> {
    const { session } = this;
    this.session = undefined;
    this.epoch++;
    this.wake();
    saveFlash(session);
  }

  private start(image: Image): void {
    const { board, engine, cold, seed } = this.options;
    const machine = new Machine(board, { engine });
    saveFlash(this.session);
    restoreFlash(machine);
    machine.load(image, { cold, seed });
    const pins = new GpioDriver(machine);
    const slices = new SliceRunner(pins, board.clockHz);
    const faults = new FaultSession(machine, image);
    this.session = { image, machine, slices, pins, faults, startedUp: false, hasRun: false };
    this.enter({ kind: 'paused' });
  }

  private async run(session: Session, options: ResumeOptions, isCurrent: () => boolean): Promise<void> {
    const { machine, slices } = session;
    const { clockHz } = this.options.board;
    const limit = Math.min(LAST_CYCLE, Math.round((options.maxSeconds ?? Infinity) * clockHz));
    const startUpCycle = Math.round(START_UP_SECONDS * clockHz);
    const pacer = options.realTime ? new Pacer(clockHz, machine.cycles) : undefined;

    for (await nextTurn(); isCurrent(); await nextTurn()) {
      if (!session.startedUp && (machine.cycles >= startUpCycle || slices.waitsForInput)) {
        session.startedUp = true;
        await this.events.onStartedUp?.();
        continue;
      }
      if (slices.waitsForInput && limit === LAST_CYCLE && !pacer) {
        await this.nextChange();
        continue;
      }

      const until = Math.min(limit, session.startedUp ? limit : startUpCycle, pacer ? slices.nextBeat : limit);
      const delayMs = pacer?.delayMs(until);
      if (delayMs) {
        await sleep(Math.ceil(delayMs));
        continue;
      }

      session.hasRun = true;
      const { stop, output } = slices.run(until);
      if (stop.reason !== 'limit' || machine.cycles >= limit) return this.finish(session, stop, output);
      this.wake();
      await this.publish(output);
    }
  }

  private finish(session: Session, stop: Stop, output: UartOutput[]): void {
    const { machine, image } = session;
    machine.drainUarts();
    this.publishWithoutWaiting([...output, ...machine.takeUartOutput()]);
    try {
      saveFlash(session);
    } catch (error) {
      return this.enter({ kind: 'failed', message: messageOf(error) });
    }
    this.enter(stateAfter(stop, image));
  }

  /** Hands over all the output and events before it waits, so that a later change of state cannot overtake any. */
  private async publish(output: UartOutput[]): Promise<void> {
    const { machine, image, faults } = this.loaded();
    const happened = machine.takeEvents().map((event) => describeEvent(image, faults, event));
    const writes = joinNeighbours(output).map(({ uart, bytes }) => this.events.onConsole(uart, bytes));
    await Promise.all([...writes, happened.length > 0 && this.events.onEvents?.(happened)]);
  }

  /** For a machine that has stopped: there is nothing left to slow down, or to fail. */
  private publishWithoutWaiting(output: UartOutput[]): void {
    this.publish(output).catch(() => {});
  }

  private enter(state: TargetState): void {
    this.state = state;
    this.epoch++;
    this.wake();
    this.events.onState(state);
  }

  /** Settles at the next input, slice or change of state. */
  private nextChange(): Promise<void> {
    return new Promise((resolve) => this.waiters.push(resolve));
  }

  private wake(): void {
    for (const resolve of this.waiters.splice(0)) resolve();
  }

  private loaded(): Session {
    if (!this.session) throw new Refusal('no program is loaded');
    return this.session;
  }

  private stoppedMidway(): Session {
    const session = this.loaded();
    if (this.state.kind !== 'paused' && this.state.kind !== 'limit') {
      throw new Refusal('the program has ended; reset it first');
    }
    return session;
  }
}

function saveFlash(session?: Session): void {
  if (!session?.hasRun) return;
  persistFlash(session.machine);
  session.hasRun = false;
}

function stateAfter(stop: Stop, image: Image): TargetState {
  switch (stop.reason) {
    case 'limit':
      return { kind: 'limit' };
    case 'exit':
      return { kind: 'exited', exitCode: stop.exitCode, message: stop.handling && describeExit(image, stop.handling) };
    case 'error-mode':
      return { kind: 'crashed', message: describeCrash(image, stop.trap, stop.handling) };
  }
}

function wordAddresses(address: number, count: number): number[] {
  const first = address - (address % WORD_BYTES);
  return Array.from({ length: count }, (_, index) => (first + index * WORD_BYTES) >>> 0);
}

/** Each piece costs a message between threads. */
function joinNeighbours(output: UartOutput[]): UartOutput[] {
  const runs: { uart: number; pieces: Uint8Array[] }[] = [];
  for (const { uart, bytes } of output) {
    const run = runs.at(-1);
    if (run?.uart === uart) run.pieces.push(bytes);
    else runs.push({ uart, pieces: [bytes] });
  }
  // A small Buffer is a view of a shared pool, all of which a message would copy.
  return runs.map(({ uart, pieces }) => ({ uart, bytes: new Uint8Array(Buffer.concat(pieces)) }));
}
