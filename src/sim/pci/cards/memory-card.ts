import { merge } from '../../bits';
import { PlainState } from '../../stateful';
import type { Bar } from '../config-header';
import type { Actor } from '../scheduler';
import { readWord, writeWord } from '../sparse-memory';
import type { SparseMemory } from '../sparse-memory';
import type { MemoryCardSettings } from '../types';
import type { Card, Socket } from './card';

/** A made-up device and vendor. */
const DEFAULT_ID = 0x00015342;
const RAM_CLASS = 0x05000000;
const MEMORY_BAR = 0;
const REGISTER_BYTES = 16;
const Register = { interrupt: 0x0, delay: 0x4 };
const REQUEST = 1;

interface MemoryCardState {
  memory: SparseMemory;
  interrupt: number;
  delay: number;
  dueAt: number;
}

const AT_RESET = { interrupt: 0, delay: 0, dueAt: Infinity };

/** RAM behind BAR0, and an interrupt whose registers are behind both BAR1 (I/O) and BAR2 (memory). */
export class MemoryCard extends PlainState<MemoryCardState> implements Card, Actor {
  readonly id: number;
  readonly classAndRevision = RAM_CLASS;
  readonly subsystem = 0;
  readonly bars: Bar[];
  readonly timer: Actor = this;

  constructor(
    { size, prefetchable, id = DEFAULT_ID }: MemoryCardSettings,
    private readonly socket: Socket,
  ) {
    super({ memory: new Map(), ...AT_RESET });
    this.id = id;
    this.bars = [
      { space: 'memory', size, prefetchable },
      { space: 'io', size: REGISTER_BYTES },
      { space: 'memory', size: REGISTER_BYTES },
    ];
  }

  get wantsInterrupt(): boolean {
    return this.state.interrupt === REQUEST;
  }

  get dueAt(): number {
    return this.state.dueAt;
  }

  peek(bar: number, offset: number): number {
    const { state } = this;
    if (bar === MEMORY_BAR) return readWord(state.memory, offset);
    if (offset === Register.interrupt) return state.interrupt;
    return offset === Register.delay ? state.delay : 0;
  }

  write(bar: number, offset: number, word: number, lanes: number): void {
    const { state } = this;
    if (bar === MEMORY_BAR) {
      writeWord(state.memory, offset, word, lanes);
    } else if (offset === Register.interrupt) {
      state.interrupt = merge(state.interrupt, word, lanes & REQUEST);
    } else if (offset === Register.delay) {
      state.delay = merge(state.delay, word, lanes) >>> 0;
      state.dueAt = state.delay === 0 ? Infinity : this.socket.cycleAfter(state.delay);
    }
  }

  act(): void {
    Object.assign(this.state, AT_RESET);
    this.requestInterrupt();
  }

  requestInterrupt(): void {
    this.state.interrupt = REQUEST;
  }

  reset(): void {
    Object.assign(this.state, AT_RESET);
  }
}
