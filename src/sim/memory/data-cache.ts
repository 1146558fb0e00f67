import { Layout, PAGE_WORDS } from '../arena';
import type { Context } from '../context';
import { Cache, CacheMode } from './cache';
import { Tag } from './cache-lines';

/** XORed into an address, this gives a key that belongs to another set, and so matches nothing here. */
export const KEY_SPOILER = Layout.dcache.lineBytes;

/** Its keys are laid out like the data: the address of each word that is a plain hit, and a spoilt one for the rest. */
export class DataCache extends Cache {
  private readonly keys: Int32Array;

  constructor(context: Context) {
    super(context, 'dcache', Layout.dcache);
    this.keys = context.arena.words(this.layout.keys, this.lines.data.length);
    for (let set = 0; set < this.layout.sets; set++) this.refreshKeys(set);
  }

  protected refreshKeys(set: number): void {
    const { lines } = this;
    for (let rank = 0; rank < this.layout.ways; rank++) {
      const line = lines.tags[set * this.layout.ways + rank] & Tag.address;
      const plain = this.mode === CacheMode.off ? 0 : lines.plainWords(set, rank);
      for (let i = 0, slot = set * lines.lineWords; i < lines.lineWords; i++, slot++) {
        this.keys[rank * PAGE_WORDS + slot] = (line | (slot << 2)) ^ (plain & (1 << i) ? 0 : KEY_SPOILER);
      }
    }
  }
}
