/** The processor's four watchpoints, %asr24 to %asr31. */
import type { DataAccess } from '../../shared/debug';
import { highestBit, WORD_BYTES } from '../../sim/bits';
import { DOUBLE_BYTES } from '../../sim/cpu/data-port';
import { PROCESSOR_BLOCK } from '../../sim/dsu/registers';
import { IU, Pcr } from './addresses';
import type { LinkBus } from './link-bus';

/** An address register and its mask register. */
export type Watch = readonly [address: number, mask: number];

const { IF } = PROCESSOR_BLOCK.registers.ASR24.fields;
const { WMASK, DL, DS } = PROCESSOR_BLOCK.registers.ASR25.fields;
const ENABLES: Readonly<Record<DataAccess, number>> = { read: DL.mask, write: DS.mask, any: DL.mask | DS.mask };
const OFF: Watch = [0, 0];

export const watchFetch = (address: number): Watch => [address + IF.mask, WMASK.mask >>> 0];

/**
 * A watchpoint covers an aligned block, and sees only the first word of a doubleword access. One or two of them cover
 * any range with less than as much again to spare.
 */
export function watchData(address: number, length: number, access: DataAccess): Watch[] {
  const [first, last] = [address - (address % DOUBLE_BYTES), address + length - 1];
  const sizeFor = (from: number, to: number): number => Math.max(WORD_BYTES, 2 ** (highestBit(from ^ to) + 1));
  const block = (from: number, to: number): Watch => {
    const size = sizeFor(from, to);
    return [from - (from % size), (-size | ENABLES[access]) >>> 0];
  };
  const size = sizeFor(first, last);
  if (size <= Math.max(DOUBLE_BYTES, 2 * (last - first + 1))) return [block(first, last)];
  const middle = last - (last % (size / 2));
  return [block(first, middle - 1), block(middle, last)];
}

export const watchesData = ([base, mask]: Watch, address: number): boolean =>
  (mask & ENABLES.any) !== 0 && ((base ^ address) & mask & WMASK.mask) === 0;

export class WatchUnits {
  readonly count: number;
  /** Undefined for one that is not known. */
  private held: (Watch | undefined)[] = [];

  constructor(private readonly bus: LinkBus) {
    this.count = Pcr.WTPNB.get(bus.configuration);
  }

  /** While halted. The rest are turned off. */
  async hold(watches: readonly Watch[]): Promise<void> {
    for (let unit = 0; unit < this.count; unit++) {
      const watch = watches[unit] ?? OFF;
      if (this.held[unit]?.every((word, i) => word === watch[i])) continue;
      this.held[unit] = undefined;
      await this.bus.writeWords(IU.ASR24 + unit * (IU.ASR26 - IU.ASR24), watch);
      this.held[unit] = watch;
    }
  }

  forget(): void {
    this.held = [];
  }
}
