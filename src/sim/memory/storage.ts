import { Layout, PAGE_WORDS } from '../arena';
import type { Arena } from '../arena';
import { WORD_BYTES } from '../bits';
import type { Board } from '../board';
import type { Stateful } from '../stateful';

export type MemoryKind = 'prom' | 'sram' | 'sdram';

/** The chips on one chip select. `first` is the index of its first word in the storage. */
export interface Bank {
  readonly first: number;
  readonly size: number;
}

/** Never changed once made, so that snapshots can share it. */
interface Page {
  readonly words: Int32Array;
  readonly marks: Uint8Array;
}

export const ERASED = -1;
const KINDS: readonly MemoryKind[] = ['sram', 'sdram', 'prom'];

export const storageBytes = (board: Board): number =>
  KINDS.reduce((sum, kind) => sum + (board[kind]?.banks ?? 0) * (board[kind]?.bankSize ?? 0), 0);

/** The contents of all fitted memory, as native words, each with its mark (see the ledger). */
export class Storage implements Stateful {
  readonly words: Int32Array;
  readonly marks: Uint8Array;
  readonly banks: Record<MemoryKind, Bank[]> = { prom: [], sram: [], sdram: [] };
  /** As of the last save or restore. A page that was never written is undefined: zeros in RAM, erased in PROM. */
  private pages: (Page | undefined)[];
  private readonly dirty = new Set<number>();
  /** PROM comes last. Most programs never look at it, so it is erased only when somebody does. */
  private readonly firstPromPage: number;
  private hasProm = false;

  /** `onClean` is called when writers must announce themselves through `touch` again. */
  constructor(
    arena: Arena,
    board: Board,
    private readonly erasedMark: number,
    private readonly onClean: () => void,
  ) {
    let first = 0;
    for (const kind of KINDS) {
      const { banks = 0, bankSize = 0 } = board[kind] ?? {};
      for (let i = 0; i < banks; i++, first += bankSize / WORD_BYTES) this.banks[kind].push({ first, size: bankSize });
    }
    this.words = arena.words(Layout.storage, first);
    this.marks = new Uint8Array(arena.memory.buffer, arena.marks, first);
    this.pages = new Array<undefined>(first / PAGE_WORDS).fill(undefined);
    this.firstPromPage = (this.banks.prom[0]?.first ?? first) / PAGE_WORDS;
  }

  /** To be called before any word of PROM is used. */
  needProm(): void {
    if (this.hasProm) return;
    this.hasProm = true;
    for (let page = this.firstPromPage; page < this.pages.length; page++) this.blank(page);
  }

  /** Announces a change to `count` words. */
  touch(index: number, count = 1): void {
    const last = Math.floor((index + count - 1) / PAGE_WORDS);
    for (let page = Math.floor(index / PAGE_WORDS); page <= last; page++) this.dirty.add(page);
  }

  set(index: number, word: number, mark: number): void {
    this.touch(index);
    this.words[index] = word;
    // Reading first keeps the host from committing pages of marks that are all zero.
    if (this.marks[index] !== mark) this.marks[index] = mark;
  }

  fill(first: number, count: number, word: number, mark: number): void {
    this.touch(first, count);
    this.words.fill(word, first, first + count);
    this.marks.fill(mark, first, first + count);
  }

  save(): unknown {
    for (const page of this.dirty) {
      const [start, end] = [page * PAGE_WORDS, (page + 1) * PAGE_WORDS];
      this.pages[page] = { words: this.words.slice(start, end), marks: this.marks.slice(start, end) };
    }
    this.clean();
    return [...this.pages];
  }

  restore(saved: unknown): void {
    const pages = saved as (Page | undefined)[];
    if (pages.findLastIndex((page) => page) >= this.firstPromPage) this.needProm();
    pages.forEach((page, i) => {
      if (page === this.pages[i] && !this.dirty.has(i)) return;
      if (!page) return this.blank(i);
      this.words.set(page.words, i * PAGE_WORDS);
      this.marks.set(page.marks, i * PAGE_WORDS);
    });
    this.pages = [...pages];
    this.clean();
  }

  private blank(page: number): void {
    const [start, end] = [page * PAGE_WORDS, (page + 1) * PAGE_WORDS];
    const isProm = page >= this.firstPromPage;
    this.words.fill(isProm ? ERASED : 0, start, end);
    this.marks.fill(isProm ? this.erasedMark : 0, start, end);
  }

  private clean(): void {
    this.dirty.clear();
    this.onClean();
  }
}
