import { WORD_BYTES } from '../../sim/bits';
import { spansOf } from './spans';

type Read = (address: number, count: number, earlier: (number | undefined)[]) => Promise<number[]>;

/** Reading this many known words again costs less than another command and its fence. */
const BRIDGED_WORDS = 3;

/** Words that cannot change while the processor is halted. An outdated one still saves a second reading. */
export class WordCache {
  private readonly words = new Map<number, number>();
  private readonly current = new Set<number>();

  constructor(private readonly fetch: Read) {}

  async read(address: number, count: number): Promise<number[]> {
    const addresses = Array.from({ length: count }, (_, i) => address + i * WORD_BYTES);
    for (const span of spansOf(count, (i) => !this.current.has(addresses[i]), BRIDGED_WORDS)) {
      const wanted = addresses.slice(span.first, span.first + span.count);
      const earlier = wanted.map((at) => this.words.get(at));
      this.remember(wanted[0], await this.fetch(wanted[0], span.count, earlier));
    }
    return addresses.map((at) => this.words.get(at)!);
  }

  remember(address: number, words: readonly number[]): void {
    words.forEach((word, i) => {
      this.words.set(address + i * WORD_BYTES, word >>> 0);
      this.current.add(address + i * WORD_BYTES);
    });
  }

  forget(address: number, count = 1): void {
    for (let i = 0; i < count; i++) this.current.delete(address + i * WORD_BYTES);
  }

  forgetAll(): void {
    this.current.clear();
  }
}
