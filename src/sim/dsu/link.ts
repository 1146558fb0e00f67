import { WORD_BYTES } from '../bits';
import type { Clock, Timed } from '../clock';
import { BusMaster, DEBUG_LINK } from '../memory/bus';
import type { Bus } from '../memory/bus';
import { PlainState } from '../stateful';
import type { ControlRegisters } from './control-registers';
import type { DebugUart } from './debug-uart';
import type { HostPort } from './host-port';
import { Control } from './registers';

/** The first byte of a command, and the response byte (manual, figure 8-4). */
const Command = { valid: 0x80, write: 0x40, wordsLessOne: 0x3f } as const;
const Response = { debugMode: 4, busError: 1 } as const;
const BYTE_BITS = 8;
const TOP_BYTE_SHIFT = 24;

interface LinkState {
  phase: 'command' | 'address' | 'data' | 'read' | 'reply';
  isWrite: boolean;
  address: number;
  wordsLeft: number;
  /** The word being shifted in or out, and how many of its bytes have been. */
  word: number;
  bytes: number;
  failed: boolean;
  owesResponse: boolean;
  /** Debug mode was entered with DR set, and no response byte has told of it yet. */
  owesHaltNotice: boolean;
  /** The cycle at which `fire` next has work. */
  dueAt: number;
}

const IDLE = { phase: 'command', bytes: 0, owesResponse: false, owesHaltNotice: false } as const;

/**
 * The debug link: commands from the UART become bus transfers. Bytes keep their exact times, but the work is done
 * between instructions, since a transfer may change anything in the machine.
 */
export class Link extends PlainState<LinkState> implements Timed {
  private readonly port: BusMaster;

  constructor(
    private readonly clock: Clock,
    bus: Bus,
    private readonly registers: ControlRegisters,
    private readonly uart: DebugUart,
    private readonly host: HostPort,
  ) {
    super({ ...IDLE, isWrite: false, address: 0, wordsLeft: 0, word: 0, failed: false, dueAt: Infinity });
    this.port = new BusMaster(bus, DEBUG_LINK);
  }

  /** The clock only has to bring the run to a boundary in time; the runner then calls `fire`. */
  nextEvent(): number {
    return this.state.dueAt > this.clock.cycles ? this.state.dueAt : Infinity;
  }

  catchUp(): void {}

  /** Handles all that has happened on the cable, in its order. */
  fire(): void {
    const { clock, uart, host } = this;
    for (let now = this.nextOnCable(); now <= clock.cycles; now = this.nextOnCable()) {
      if (now === host.fromChip.nextEvent()) host.listen();
      else uart.handleEvent(now);
      this.work(now);
    }
    this.work(clock.cycles);
    this.reschedule();
  }

  reschedule(): void {
    this.state.dueAt = Math.ceil(this.nextOnCable());
    this.clock.changes++;
    this.clock.reschedule();
  }

  noteHalt(): void {
    if (!this.registers.has(Control.DR)) return;
    this.state.owesHaltNotice = true;
    this.state.dueAt = Math.min(this.state.dueAt, this.clock.cycles);
  }

  reset(): void {
    Object.assign(this.state, IDLE);
    this.reschedule();
  }

  private nextOnCable(): number {
    return Math.min(this.uart.nextEvent(), this.host.fromChip.nextEvent());
  }

  private work(now: number): void {
    const { state, uart } = this;
    while (uart.isLocked && !this.registers.state.busHung && (this.respond(now) || this.proceed(now)));
    if (uart.isLocked) return;
    Object.assign(state, IDLE);
    while (uart.takeByte() !== undefined);
  }

  private respond(now: number): boolean {
    const { state, uart, registers } = this;
    if (state.phase === 'command' && state.owesHaltNotice) state.owesResponse ||= registers.has(Control.DR);
    if (state.phase === 'command' || state.owesResponse) state.owesHaltNotice = false;
    if (!state.owesResponse || !uart.canSend) return false;
    state.owesResponse = false;
    uart.send(now, (registers.has(Control.DM) ? Response.debugMode : 0) | (state.failed ? Response.busError : 0));
    return true;
  }

  /** Returns false if the command has to wait for the UART. */
  private proceed(now: number): boolean {
    const { state, uart } = this;
    if (state.phase === 'read') {
      if (state.owesResponse) return false;
      state.word = this.port.read(state.address);
      this.occupyBus();
      state.phase = 'reply';
    } else if (state.phase === 'reply') {
      if (!uart.canSend) return false;
      uart.send(now, state.word >>> TOP_BYTE_SHIFT);
      if (this.shift(0)) this.finishWord();
    } else {
      const byte = uart.takeByte();
      if (byte === undefined) return false;
      this.receive(byte);
    }
    return true;
  }

  private receive(byte: number): void {
    const { state } = this;
    if (state.phase === 'command') {
      if ((byte & Command.valid) === 0) return;
      state.phase = 'address';
      state.isWrite = (byte & Command.write) !== 0;
      state.wordsLeft = (byte & Command.wordsLessOne) + 1;
    } else if (!this.shift(byte)) {
      return;
    } else if (state.phase === 'address') {
      state.address = (state.word & -WORD_BYTES) >>> 0;
      state.phase = state.isWrite ? 'data' : 'read';
    } else {
      this.port.write(state.address, state.word);
      this.occupyBus();
      this.finishWord();
    }
  }

  /** Returns true after the last byte of a word. */
  private shift(byte: number): boolean {
    const { state } = this;
    state.word = (state.word << BYTE_BITS) | byte;
    state.bytes = (state.bytes + 1) % WORD_BYTES;
    return state.bytes === 0;
  }

  private occupyBus(): void {
    const { bus, duration, failed } = this.port;
    bus.freeAt = this.clock.cycles + bus.busyCycles + duration;
    this.state.failed = failed;
  }

  private finishWord(): void {
    const { state } = this;
    state.address = (state.address + WORD_BYTES) >>> 0;
    state.owesResponse ||= this.registers.has(Control.LR);
    state.phase = --state.wordsLeft === 0 ? 'command' : state.isWrite ? 'data' : 'read';
  }
}
