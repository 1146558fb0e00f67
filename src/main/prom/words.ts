/** Between bytes and the chip's big-endian words. */
import { endOf, type Segment } from '../../formats/segments';
import { WORD_BYTES } from '../../sim/bits';

export function bytesOf(words: readonly number[]): Uint8Array {
  const view = new DataView(new ArrayBuffer(words.length * WORD_BYTES));
  words.forEach((word, index) => view.setUint32(index * WORD_BYTES, word));
  return new Uint8Array(view.buffer);
}

export function wordsOf(bytes: Uint8Array): number[] {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  return Array.from({ length: bytes.length / WORD_BYTES }, (_, index) => view.getUint32(index * WORD_BYTES));
}

export const roundDown = (value: number, step: number): number => Math.floor(value / step) * step;
export const roundUp = (value: number, step: number): number => Math.ceil(value / step) * step;

/** Copies into `target` the bytes that the segments have for its addresses. */
export function overlay(target: Segment, segments: readonly Segment[]): Segment {
  for (const segment of segments) {
    const from = Math.max(target.address, segment.address);
    const to = Math.min(endOf(target), endOf(segment));
    if (from < to)
      target.data.set(segment.data.subarray(from - segment.address, to - segment.address), from - target.address);
  }
  return target;
}

/** Widens segments with `fill` to whole multiples of `step` bytes, and joins those that then touch. */
export function padded(segments: readonly Segment[], step: number, fill: number): Segment[] {
  const spans: { start: number; end: number }[] = [];
  for (const segment of segments) {
    const [start, end] = [roundDown(segment.address, step), roundUp(endOf(segment), step)];
    const last = spans.at(-1);
    if (last && start <= last.end) last.end = end;
    else spans.push({ start, end });
  }
  return spans.map(({ start, end }) =>
    overlay({ address: start, data: new Uint8Array(end - start).fill(fill) }, segments),
  );
}

/** The whole words from the first byte that is not `fill` to the last, if there is one. */
export function trimmed({ address, data }: Segment, fill: number): Segment[] {
  const first = data.findIndex((byte) => byte !== fill);
  if (first < 0) return [];
  const inner = data.subarray(first, data.findLastIndex((byte) => byte !== fill) + 1);
  return padded([{ address: address + first, data: inner }], WORD_BYTES, fill);
}
