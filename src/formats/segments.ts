import { FormatError } from './format-error';
import { hex } from './hex';

export interface Segment {
  readonly address: number;
  readonly data: Uint8Array;
}

/** What every image format comes down to. */
export interface Loadable {
  readonly entry: number;
  /** In order of address, and never overlapping. */
  readonly segments: readonly Segment[];
}

const ADDRESS_SPACE_BYTES = 2 ** 32;

export function endOf({ address, data }: Segment): number {
  return address + data.length;
}

/** Sorts pieces and joins those that touch. Pieces may overlap only where they agree. */
export function joinSegments(pieces: readonly Segment[]): Segment[] {
  const runs: { address: number; end: number; pieces: Segment[] }[] = [];
  for (const piece of pieces.filter(({ data }) => data.length > 0).sort((a, b) => a.address - b.address)) {
    if (endOf(piece) > ADDRESS_SPACE_BYTES) {
      throw new FormatError(`the data at ${hex(piece.address)} runs past the end of the address space`);
    }
    const run = runs.at(-1);
    if (run && piece.address <= run.end) {
      run.end = Math.max(run.end, endOf(piece));
      run.pieces.push(piece);
    } else {
      runs.push({ address: piece.address, end: endOf(piece), pieces: [piece] });
    }
  }
  if (runs.length === 0) throw new FormatError('the file holds nothing to load');
  return runs.map(({ address, end, pieces }) => (pieces.length === 1 ? pieces[0] : merge(address, end, pieces)));
}

function merge(address: number, end: number, pieces: readonly Segment[]): Segment {
  const data = new Uint8Array(end - address);
  let filled = 0;
  for (const piece of pieces) {
    const start = piece.address - address;
    for (let at = start; at < Math.min(filled, start + piece.data.length); at++) {
      if (data[at] !== piece.data[at - start]) {
        throw new FormatError(`the file gives two different values for address ${hex(address + at)}`);
      }
    }
    data.set(piece.data, start);
    filled = Math.max(filled, start + piece.data.length);
  }
  return { address, data };
}

/** For formats whose start address is optional. Tools write 0 where they have none. */
export function withEntry(pieces: readonly Segment[], entry: number | undefined): Loadable {
  const segments = joinSegments(pieces);
  return { segments, entry: entry || segments[0].address };
}
