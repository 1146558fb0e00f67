/** EDAC check bits for PROM, which the chip cannot write. Neither the code nor the layout is confirmed on a chip. */
import { endOf, type Segment } from '../../formats/segments';
import { WORD_BYTES } from '../../sim/bits';
import type { Board } from '../../sim/board';
import { CHIPS } from '../../sim/chips';
import { EdacCode } from '../../sim/faults/edac-code';
import { promBanks } from './board-memory';
import { wordsOf } from './words';

/** Where 8-bit PROM keeps the check byte of a word. */
export function checkByteAddress(board: Board, address: number): number {
  const { start, end } = promBanks(board).find((bank) => address < bank.end)!;
  return start + CHIPS[board.chip].assumed.checkBytes.offsetOf((address - start) / WORD_BYTES, end - start);
}

/** For 8-bit PROM. The segment is whole words, in one bank. */
export function checkBytesInBank(board: Board, segment: Segment): Segment {
  const data = checkBytes(board, segment);
  const [first, last] = [segment.address, endOf(segment) - WORD_BYTES].map((word) => checkByteAddress(board, word));
  return first <= last ? { address: first, data } : { address: last, data: data.reverse() };
}

/** For 32-bit PROM, whose check bits are in a device of their own that holds a byte for each word. */
export function checkBytesBeside(board: Board, segment: Segment): Segment {
  return { address: segment.address / WORD_BYTES, data: checkBytes(board, segment) };
}

function checkBytes({ chip }: Board, { data }: Segment): Uint8Array {
  const code = new EdacCode(CHIPS[chip].assumed.edacCode);
  return Uint8Array.from(wordsOf(data), (word) => code.checkBits(word));
}
