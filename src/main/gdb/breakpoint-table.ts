/** The breakpoints and watchpoints that GDB has inserted with `Z` packets. */
import type { Breakpoint, DataAccess } from '../../shared/debug';
import { Refusal } from '../../shared/refusal';
import { MIB } from '../../shared/quantity';
import { WORD_BYTES } from '../../sim/bits';
import { decode } from '../../sim/isa/decode';
import type { DebugTarget } from '../target/debug-target';
import type { Range } from './fields';

/** By the digit after `Z`. */
export const POINT_TYPES = ['software', 'hardware', 'write', 'read', 'any'] as const;
export type PointType = (typeof POINT_TYPES)[number];

const LONGEST_WATCH = 256 * MIB;
const IGNORED_BY: Readonly<Record<DataAccess, string | undefined>> = { read: 'store', write: 'load', any: undefined };

export interface WatchHit {
  readonly access: DataAccess;
  /** Within the watched bytes, which is how GDB tells its watchpoints apart. */
  readonly address: number;
}

export class BreakpointTable {
  private readonly inserted = new Map<string, { readonly id: number; readonly breakpoint: Breakpoint }>();

  constructor(private readonly target: DebugTarget) {}

  /** Inserting or removing twice does no harm, as the protocol asks. */
  async insert(type: PointType, range: Range): Promise<void> {
    const key = keyOf(type, range);
    if (this.inserted.has(key)) return;
    const breakpoint = breakpointOf(type, range);
    this.inserted.set(key, { id: await this.target.addBreakpoint(breakpoint), breakpoint });
  }

  remove(type: PointType, range: Range): Promise<void> {
    return this.removeKey(keyOf(type, range));
  }

  async removeAll(): Promise<void> {
    for (const key of [...this.inserted.keys()]) await this.removeKey(key);
  }

  hasCodeAt(address: number): boolean {
    return [...this.inserted.values()].some(
      ({ breakpoint }) => breakpoint.kind === 'code' && breakpoint.address === address,
    );
  }

  areAllWatchpoints(ids: readonly number[]): boolean {
    const entries = [...this.inserted.values()];
    return ids.every((id) => entries.some((entry) => entry.id === id && entry.breakpoint.kind === 'data'));
  }

  /** What the next instruction would trigger. A target watches whole words, but GDB means bytes. */
  async nextWatchHit(): Promise<WatchHit | undefined> {
    const watches = [...this.inserted.values()].map((entry) => entry.breakpoint).filter((each) => each.kind === 'data');
    if (watches.length === 0) return undefined;
    const { pc, integer } = await this.target.registers();
    const [word = 0] = await this.target.readWords(pc, 1);
    const { instruction, rs1, rs2, hasImmediate, immediate } = decode(word);
    if (!('size' in instruction)) return undefined;
    const start = (integer[rs1] + (hasImmediate ? immediate : integer[rs2])) >>> 0;
    const hit = watches.find(
      ({ address, length, access }) =>
        start < address + length && address < start + instruction.size && instruction.kind !== IGNORED_BY[access],
    );
    return hit && { access: hit.access, address: Math.max(start, hit.address) };
  }

  private async removeKey(key: string): Promise<void> {
    const entry = this.inserted.get(key);
    if (entry) await this.target.removeBreakpoint(entry.id);
    this.inserted.delete(key);
  }
}

const keyOf = (type: PointType, { address, length }: Range): string => [type, address, length].join();

function breakpointOf(type: PointType, { address, length }: Range): Breakpoint {
  if (type === 'software' || type === 'hardware') {
    if (address % WORD_BYTES !== 0) throw new Refusal("a breakpoint's address must be a multiple of 4");
    return { kind: 'code', address, hardware: type === 'hardware' };
  }
  if (length === 0 || length > LONGEST_WATCH) throw new Refusal('a watchpoint covers from 1 byte to 256 MiB');
  return { kind: 'data', address, length, access: type };
}
