import { PAGE_WORDS } from '../arena';
import { ALL_BITS, parity, WORD_BYTES } from '../bits';
import type { Context } from '../context';
import { SYNDROME, WATCHED } from '../faults/ledger';
import type { Flip, Store } from '../faults/ledger';
import { Tag } from './cache-lines';
import type { CacheLines } from './cache-lines';

export type CacheName = 'icache' | 'dcache';
export const PARITY_BITS = WORD_BYTES;

/**
 * The parity bits of one cache, kept as marks. Each method tells what the controller does to a word or a tag of an
 * irregular set; the caller then has the set reviewed. A `slot` is a word's index within its way.
 */
export class CacheParity {
  /** The counters of CCR3, before they wrap. */
  readonly errors = { tag: 0, data: 0 };
  private readonly tagStore: Store;

  constructor(
    private readonly context: Context,
    private readonly name: CacheName,
    private readonly lines: CacheLines,
  ) {
    this.tagStore = name === 'icache' ? 'itag' : 'dtag';
  }

  /** All tags of a set are read at each access. A bad one loses its line. Returns whether there was one. */
  checkTags(set: number): boolean {
    const { lines } = this;
    let found = false;
    for (let way = 0; way < lines.layout.ways; way++) {
      const index = way * lines.layout.sets + set;
      if ((lines.tagMarks[index] & SYNDROME) === 0) continue;
      found = true;
      this.count('tag');
      this.context.ledger.settle(this.tagStore, index, 'corrected');
      this.discardLine(set, way);
      const at = set * lines.layout.ways + lines.rankOf(set, way);
      lines.tags[at] &= Tag.way | Tag.irregular;
    }
    return found;
  }

  /** A hit is about to use this word. Returns false if its parity is bad, so that it must be fetched again. */
  checkWord(set: number, way: number, slot: number): boolean {
    const { ledger } = this.context;
    const { tagMarks, dataMarks, layout } = this.lines;
    const [index, tagIndex] = [way * PAGE_WORDS + slot, way * layout.sets + set];
    if (dataMarks[index] & SYNDROME) {
      this.count('data');
      ledger.settle(this.name, index, 'corrected');
      dataMarks[index] = 0;
      return false;
    }
    if (dataMarks[index] !== 0) dataMarks[index] = ledger.read(this.name, index);
    if (tagMarks[tagIndex] !== 0) tagMarks[tagIndex] = ledger.read(this.tagStore, tagIndex);
    return true;
  }

  /** New bytes come with their own parity bits; an error in the other bytes stays. */
  wordWritten(way: number, slot: number, lanes: number): void {
    const { dataMarks } = this.lines;
    const index = way * PAGE_WORDS + slot;
    if (dataMarks[index] === 0) return;
    const renewed = this.context.chip.assumed.cacheParityMasks.reduce(
      (bits, m, i) => bits | (m & lanes ? 1 << i : 0),
      0,
    );
    dataMarks[index] = (dataMarks[index] & SYNDROME & ~renewed) | this.context.ledger.written(this.name, index, lanes);
  }

  tagWritten(set: number, way: number): void {
    const index = way * this.lines.layout.sets + set;
    if (this.lines.tagMarks[index] !== 0)
      this.lines.tagMarks[index] = this.context.ledger.written(this.tagStore, index);
  }

  discardLine(set: number, way: number): void {
    const { lineWords } = this.lines;
    this.tagWritten(set, way);
    for (let i = 0; i < lineWords; i++) this.wordWritten(way, set * lineWords + i, ALL_BITS);
  }

  /** `id` names an injected upset for the ledger; errors that the guest makes through CCR1 have none. */
  flipWord(way: number, slot: number, flip: Flip, id?: number): void {
    const { lines } = this;
    lines.data[lines.rankOf(Math.floor(slot / lines.lineWords), way) * PAGE_WORDS + slot] ^= flip.data;
    this.mark(this.name, lines.dataMarks, way * PAGE_WORDS + slot, flip, id);
  }

  flipTag(set: number, way: number, flip: Flip, id?: number): void {
    const { lines } = this;
    const data = flip.data & this.tagBits;
    lines.tags[set * lines.layout.ways + lines.rankOf(set, way)] ^= data;
    this.mark(this.tagStore, lines.tagMarks, way * lines.layout.sets + set, { data, check: flip.check }, id);
  }

  /** Whether any tag is as power-on left it. */
  get hasUnwashedTags(): boolean {
    return this.lines.tagMarks.some((mark, i) => mark & WATCHED && !this.context.ledger.follows(this.tagStore, i));
  }

  /** The bits that a tag has, as diagnostic access shows it. */
  get tagBits(): number {
    return Tag.address | ((1 << this.lines.lineWords) - 1);
  }

  private mark(store: Store, marks: Uint8Array, index: number, flip: Flip, id?: number): void {
    const { chip, ledger } = this.context;
    if (chip.blocks.cacheTest) {
      marks[index] ^= chip.assumed.cacheParityMasks.reduce(
        (bits, m, i) => bits ^ (parity(flip.data & m) << i),
        flip.check,
      );
    }
    if (id !== undefined) marks[index] = (marks[index] & SYNDROME) | ledger.follow(store, index, id, flip);
  }

  private count(part: 'tag' | 'data'): void {
    this.errors[part]++;
    this.context.journal.count(`${this.name}Parity`);
  }
}
