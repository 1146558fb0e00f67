import { PlainState } from '../stateful';

export const TRACE_ENTRIES = 512;
export const ENTRY_WORDS = 4;

/** The trace RAM, in the order in which the bus sees it. Reset leaves it alone. */
export class TraceBuffer extends PlainState<{ words: Int32Array }> {
  constructor() {
    super({ words: new Int32Array(TRACE_ENTRIES * ENTRY_WORDS) });
  }

  put(entry: number, words: readonly number[]): void {
    this.state.words.set(words, entry * ENTRY_WORDS);
  }
}
