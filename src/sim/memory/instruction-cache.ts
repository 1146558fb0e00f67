import { Layout } from '../arena';
import type { Context } from '../context';
import { Cache } from './cache';
import { Tag } from './cache-lines';

/** Its keys are laid out like the tags: a line's address bits, and a bit for each word that is a plain hit. */
export class InstructionCache extends Cache {
  private readonly keys: Int32Array;

  constructor(context: Context) {
    super(context, 'icache', Layout.icache);
    this.keys = context.arena.words(this.layout.keys, this.lines.tags.length);
  }

  protected refreshKeys(set: number): void {
    const { lines } = this;
    for (let rank = 0, at = set * this.layout.ways; rank < this.layout.ways; rank++, at++) {
      this.keys[at] = (lines.tags[at] & Tag.address) | lines.plainWords(set, rank);
    }
  }
}
