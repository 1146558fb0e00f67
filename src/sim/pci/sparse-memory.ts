import { merge, WORD_BYTES } from '../bits';

const PAGE_BYTES = 4096;

/** Memory that starts as zeros. Only pages that were written are held, so snapshots stay small. */
export type SparseMemory = Map<number, Int32Array>;

const pageOf = (offset: number): number => Math.floor(offset / PAGE_BYTES);
const indexOf = (offset: number): number => (offset % PAGE_BYTES) / WORD_BYTES;

export const readWord = (memory: SparseMemory, offset: number): number =>
  memory.get(pageOf(offset))?.[indexOf(offset)] ?? 0;

export function writeWord(memory: SparseMemory, offset: number, word: number, lanes: number): void {
  const page = memory.get(pageOf(offset)) ?? new Int32Array(PAGE_BYTES / WORD_BYTES);
  page[indexOf(offset)] = merge(page[indexOf(offset)], word, lanes);
  memory.set(pageOf(offset), page);
}
