/** Which sectors an image touches. Nothing here knows of a board. */
import { endOf, type Segment } from '../../formats/segments';
import type { Span } from '../prom/board-memory';

/** Equal sectors, one after another. */
export interface Region {
  readonly count: number;
  readonly size: number;
}

export function sectorsOf(bankStart: number, regions: readonly Region[]): Span[] {
  let end = bankStart;
  return regions.flatMap(({ count, size }) =>
    Array.from({ length: count }, () => ({ start: end, end: (end += size) })),
  );
}

/** How many bytes of a span the image gives. */
export function coveredBytes({ start, end }: Span, segments: readonly Segment[]): number {
  const overlap = (segment: Segment): number => Math.min(end, endOf(segment)) - Math.max(start, segment.address);
  return segments.reduce((sum, segment) => sum + Math.max(0, overlap(segment)), 0);
}

export const touchedBy = (segments: readonly Segment[], spans: readonly Span[]): Span[] =>
  spans.filter((span) => coveredBytes(span, segments) > 0);

export const sizeOf = ({ start, end }: Span): number => end - start;

export function piecesOf(span: Span, size: number): Span[] {
  return Array.from({ length: Math.ceil(sizeOf(span) / size) }, (_, index) => {
    const start = span.start + index * size;
    return { start, end: Math.min(span.end, start + size) };
  });
}

export function joinSpans(spans: readonly Span[]): Span[] {
  const joined: Span[] = [];
  for (const { start, end } of spans)
    joined.push({ start: joined.at(-1)?.end === start ? joined.pop()!.start : start, end });
  return joined;
}
