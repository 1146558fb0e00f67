import { WORD_BYTES } from '../bits';
import { PlainState } from '../stateful';
import type { Bridge } from './bridge';
import type { Actor } from './scheduler';

/** The words that a prefetchable window has read ahead. They go stale, so a timer throws them away. */
export class PrefetchBuffer extends PlainState<{ address: number; words: number[]; dueAt: number }> implements Actor {
  constructor(
    private readonly window: 'AHBPCI' | 'PCIAHB',
    private readonly bridge: Bridge,
  ) {
    super({ address: 0, words: [], dueAt: Infinity });
  }

  get dueAt(): number {
    return this.state.dueAt;
  }

  /** How many words a read that misses asks for. */
  wordsFrom(address: number): number {
    const { prefetchWords } = this.bridge.context.assumed;
    return prefetchWords - ((address / WORD_BYTES) % prefetchWords);
  }

  /** The word, if it is the next one held. */
  peek(address: number): number | undefined {
    return address === this.state.address ? this.state.words[0] : undefined;
  }

  /** As `peek`, but uses the word up. */
  take(address: number): number | undefined {
    const word = this.peek(address);
    if (word !== undefined) this.keepRest(address, this.state.words, this.bridge.context.clock.cycles);
    return word;
  }

  /** Holds all but the first of the words from an address, and starts the timer at a cycle. */
  keepRest(address: number, words: number[], from: number): void {
    const timeout = this.bridge.registers.peek(`${this.window}_TIMER`);
    const dueAt = words.length > 1 ? from + timeout : Infinity;
    Object.assign(this.state, { address: address + WORD_BYTES, words: words.slice(1), dueAt });
  }

  clear(): void {
    Object.assign(this.state, { address: 0, words: [], dueAt: Infinity });
  }

  act(): void {
    this.clear();
    this.bridge.registers.raise(`${this.window}_DISCARD`);
  }
}
