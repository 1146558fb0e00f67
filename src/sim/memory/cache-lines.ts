import { PAGE_BYTES, PAGE_WORDS } from '../arena';
import type { Arena, CacheLayout } from '../arena';
import { WORD_BYTES } from '../bits';
import type { Stateful } from '../stateful';

/** A tag word: the address bits of the line, its way, and a valid bit per word. */
export const Tag = {
  address: -PAGE_BYTES,
  /** Some word or tag of the set has a mark, so translated code leaves the set to the interpreter. */
  irregular: 1 << 10,
  wayShift: 8,
  way: 3 << 8,
  valid: 0xff,
} as const;

interface SavedLines {
  tags: Int32Array;
  data: Int32Array;
  tagMarks: Uint8Array;
  dataMarks: Uint8Array;
}

/**
 * The RAM of a cache. The lines of a set are kept in the order of their last use, called rank, so that the usual hit
 * is always in the same place and changes nothing. Marks stay with the physical way.
 */
export class CacheLines implements Stateful {
  /** By set, then rank. */
  readonly tags: Int32Array;
  /** By rank, then set and word. */
  readonly data: Int32Array;
  /** By way, then set. */
  readonly tagMarks: Uint8Array;
  /** By way, then set and word. */
  readonly dataMarks: Uint8Array;
  readonly lineWords: number;

  constructor(
    arena: Arena,
    readonly layout: CacheLayout,
  ) {
    const { ways, sets } = layout;
    this.tags = arena.words(layout.tags, ways * sets);
    this.data = arena.words(layout.data, ways * PAGE_WORDS);
    this.tagMarks = new Uint8Array(ways * sets);
    this.dataMarks = new Uint8Array(ways * PAGE_WORDS);
    this.lineWords = layout.lineBytes / WORD_BYTES;
    for (let i = 0; i < this.tags.length; i++) this.tags[i] = this.blankTag(i % ways);
  }

  /** After a flush, way 0 is the first to be replaced. */
  blankTag(rank: number): number {
    return (this.layout.ways - 1 - rank) << Tag.wayShift;
  }

  wayAt(set: number, rank: number): number {
    return (this.tags[set * this.layout.ways + rank] & Tag.way) >>> Tag.wayShift;
  }

  rankOf(set: number, way: number): number {
    let rank = 0;
    while (this.wayAt(set, rank) !== way) rank++;
    return rank;
  }

  /** The rank of the most recent line that has this address's tag, or -1. */
  find(set: number, address: number): number {
    const { ways } = this.layout;
    for (let rank = 0; rank < ways; rank++) {
      if (((this.tags[set * ways + rank] ^ address) & Tag.address) === 0) return rank;
    }
    return -1;
  }

  /** Makes a line the most recent of its set. */
  promote(set: number, rank: number): void {
    const { tags, data, lineWords } = this;
    const first = set * this.layout.ways;
    const tag = tags[first + rank];
    for (let r = rank; r > 0; r--) tags[first + r] = tags[first + r - 1];
    tags[first] = tag;
    for (let slot = set * lineWords; slot < (set + 1) * lineWords; slot++) {
      const word = data[rank * PAGE_WORDS + slot];
      for (let r = rank; r > 0; r--) data[r * PAGE_WORDS + slot] = data[(r - 1) * PAGE_WORDS + slot];
      data[slot] = word;
    }
  }

  /** Works out a set's `irregular` bits again. */
  reviewMarks(set: number): void {
    const { ways, sets } = this.layout;
    let marks = 0;
    for (let way = 0; way < ways; way++) {
      marks |= this.tagMarks[way * sets + set];
      for (let i = 0; i < this.lineWords; i++) marks |= this.dataMarks[way * PAGE_WORDS + set * this.lineWords + i];
    }
    for (let i = set * ways; i < (set + 1) * ways; i++) {
      this.tags[i] = marks === 0 ? this.tags[i] & ~Tag.irregular : this.tags[i] | Tag.irregular;
    }
  }

  /** The valid bits of a line, less the words whose use would mean more than a hit. */
  plainWords(set: number, rank: number): number {
    const { ways, sets } = this.layout;
    const tag = this.tags[set * ways + rank];
    let plain = tag & Tag.valid;
    if ((tag & Tag.irregular) === 0) return plain;
    for (let way = 0; way < ways; way++) if (this.tagMarks[way * sets + set] !== 0) return 0;
    const first = this.wayAt(set, rank) * PAGE_WORDS + set * this.lineWords;
    for (let i = 0; i < this.lineWords; i++) if (this.dataMarks[first + i] !== 0) plain &= ~(1 << i);
    return plain;
  }

  save(): SavedLines {
    const { tags, data, tagMarks, dataMarks } = this;
    return { tags: tags.slice(), data: data.slice(), tagMarks: tagMarks.slice(), dataMarks: dataMarks.slice() };
  }

  restore(saved: unknown): void {
    const { tags, data, tagMarks, dataMarks } = saved as SavedLines;
    this.tags.set(tags);
    this.data.set(data);
    this.tagMarks.set(tagMarks);
    this.dataMarks.set(dataMarks);
  }
}
