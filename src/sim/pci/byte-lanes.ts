/** Bytes in words. An offset counts from a word's most significant byte, as on the AHB. */
import { laneMask, WORD_BYTES } from '../bits';
import type { PciContext } from './context';

const BYTE = 0xff;
const EVEN_BYTES = 0x00ff00ff;

/** A word or a mask of lanes as the other side of the bridge sees it, in either direction. */
export function acrossBridge({ assumed }: PciContext, word: number): number {
  if (!assumed.swapsBytes) return word;
  const pairs = ((word & EVEN_BYTES) << 8) | ((word >>> 8) & EVEN_BYTES);
  return (pairs << 16) | (pairs >>> 16);
}

/** For each word that a run of bytes touches, the bits that it covers. */
export function lanesOf(offset: number, bytes: number): number[] {
  const lanes = new Array<number>(bytes === 0 ? 0 : Math.ceil((offset + bytes) / WORD_BYTES)).fill(0);
  for (let byte = offset; byte < offset + bytes; byte++) lanes[byte >>> 2] |= laneMask(byte, 1);
  return lanes;
}

/** The words that hold a run of bytes once it starts at another offset. */
export function realign(words: readonly number[], from: number, to: number, bytes: number): number[] {
  const source = new DataView(new ArrayBuffer(words.length * WORD_BYTES));
  words.forEach((word, i) => source.setInt32(i * WORD_BYTES, word));
  const count = Math.ceil((to + bytes) / WORD_BYTES);
  const moved = new DataView(new ArrayBuffer(count * WORD_BYTES));
  for (let i = 0; i < bytes; i++) moved.setUint8(to + i, source.getUint8(from + i));
  return Array.from({ length: count }, (_, i) => moved.getInt32(i * WORD_BYTES));
}

/** C/BE#[3:0], active high, as a mask of data bits. */
export function enabledLanes(byteEnables: number): number {
  let lanes = 0;
  for (let lane = 0; lane < WORD_BYTES; lane++) if (byteEnables & (1 << lane)) lanes |= BYTE << (8 * lane);
  return lanes;
}
