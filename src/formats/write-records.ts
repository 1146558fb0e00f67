/** Writes what device programmers read: S-records, Intel HEX, or the bytes alone. */
import { endOf, type Loadable, type Segment } from './segments';

const BYTES_PER_RECORD = 16;
const BYTE_MASK = 0xff;
const LINE_END = '\r\n';
const INTEL_TYPE = { data: 0, end: 1, linearBase: 4, linearStart: 5 } as const;
const INTEL_PAGE_BYTES = 0x10000;

/** With 32-bit addresses. The header is ASCII, and must fit in one record. */
export function writeSRecord({ segments, entry }: Loadable, header: string): string {
  const record = (type: string, address: number[], data: Iterable<number> = []): string => {
    const body = [...address, ...data];
    const counted = [body.length + 1, ...body];
    return `${type}${digits([...counted, ~sum(counted)])}${LINE_END}`;
  };
  return [
    record('S0', bigEndian(0, 2), new TextEncoder().encode(header)),
    ...segments.flatMap(lines).map(({ address, data }) => record('S3', bigEndian(address, 4), data)),
    record('S7', bigEndian(entry, 4)),
  ].join('');
}

/** With linear addresses. */
export function writeIntelHex({ segments, entry }: Loadable): string {
  const records: string[] = [];
  const add = (type: number, offset: number, data: ArrayLike<number> & Iterable<number>): void => {
    const counted = [data.length, ...bigEndian(offset, 2), type, ...data];
    records.push(`:${digits([...counted, -sum(counted)])}${LINE_END}`);
  };
  let page = 0;
  for (const { address, data } of segments.flatMap(lines)) {
    const itsPage = Math.floor(address / INTEL_PAGE_BYTES);
    if (itsPage !== page) add(INTEL_TYPE.linearBase, 0, bigEndian((page = itsPage), 2));
    add(INTEL_TYPE.data, address % INTEL_PAGE_BYTES, data);
  }
  if (entry !== 0) add(INTEL_TYPE.linearStart, 0, bigEndian(entry, 4));
  add(INTEL_TYPE.end, 0, []);
  return records.join('');
}

/** From the first byte to the last, with `gap` between the segments. */
export function writeRaw({ segments }: Loadable, gap: number): Uint8Array {
  const start = segments[0].address;
  const bytes = new Uint8Array(endOf(segments[segments.length - 1]) - start).fill(gap);
  for (const { address, data } of segments) bytes.set(data, address - start);
  return bytes;
}

/** No line crosses a multiple of its length, and so none crosses a page. */
function lines(segment: Segment): Segment[] {
  const pieces: Segment[] = [];
  for (let address = segment.address; address < endOf(segment);) {
    const next = address - (address % BYTES_PER_RECORD) + BYTES_PER_RECORD;
    pieces.push({ address, data: segment.data.subarray(address - segment.address, next - segment.address) });
    address = next;
  }
  return pieces;
}

const bigEndian = (value: number, size: number): number[] =>
  Array.from({ length: size }, (_, index) => (value >>> (8 * (size - 1 - index))) & BYTE_MASK);

const sum = (bytes: number[]): number => bytes.reduce((total, byte) => total + byte, 0);

const digits = (bytes: number[]): string =>
  bytes.map((byte) => (byte & BYTE_MASK).toString(16).toUpperCase().padStart(2, '0')).join('');
