import { PAGE_BYTES } from '../arena';
import { KIB, WORD_BYTES } from '../bits';
import type { Snapshot } from '../machine';

/** The caches, their marks, the list of pages and the devices, rounded up. */
const FIXED_BYTES = 112 * KIB;
const BYTES_PER_PAGE = PAGE_BYTES + PAGE_BYTES / WORD_BYTES;

export interface Checkpoint {
  readonly cycle: number;
  readonly snapshot: Snapshot;
  /** Who changed the machine from outside at this cycle. Running from the checkpoint before does not lead here then. */
  readonly changedBy?: 'input' | 'debugger';
  /** What it does not share with the one before. */
  bytes: number;
}

const pagesOf = ({ snapshot }: Checkpoint): unknown[] => snapshot.parts.storage as unknown[];

/** Snapshots in order of time, within a budget of memory. The first one's copy of memory is not counted. */
export class Checkpoints {
  private list: Checkpoint[] = [];

  constructor(private readonly budgetBytes: number) {}

  get first(): Checkpoint {
    return this.list[0];
  }

  get bytes(): number {
    return this.list.reduce((sum, { bytes }) => sum + bytes, 0);
  }

  atOrBefore(cycle: number): Checkpoint | undefined {
    return this.list.findLast((checkpoint) => checkpoint.cycle <= cycle);
  }

  changeAfter(cycle: number): Checkpoint | undefined {
    return this.list.find((checkpoint) => checkpoint.cycle > cycle && checkpoint.changedBy);
  }

  dropFrom(cycle: number): void {
    this.list = this.list.filter((checkpoint) => checkpoint.cycle < cycle);
  }

  add(cycle: number, snapshot: Snapshot, changedBy?: Checkpoint['changedBy']): void {
    const index = this.list.findLastIndex((checkpoint) => checkpoint.cycle <= cycle) + 1;
    if (this.list[index - 1]?.cycle === cycle) return;
    this.list.splice(index, 0, { cycle, snapshot, changedBy, bytes: 0 });
    this.weigh(index);
    this.weigh(index + 1);
    while (this.bytes > this.budgetBytes && this.list.length > 2) {
      const least = this.leastUseful(cycle);
      // While the past is being searched its start must stay, so then it is the new one that goes.
      if (least === 0 && cycle < this.list.at(-1)!.cycle)
        return this.remove(this.list.indexOf(this.atOrBefore(cycle)!));
      this.remove(least);
    }
  }

  /** Keeps them dense near the present and sparse far from it. A change from outside goes only as the oldest. */
  private leastUseful(now: number): number {
    const { list } = this;
    const fixed = list.reduce((sum, { bytes, changedBy }) => sum + (changedBy ? bytes : 0), 0);
    let [least, leastWorth] = [0, Infinity];
    for (let i = 1; i < list.length - 1 && fixed < this.budgetBytes / 2; i++) {
      const worth = (list[i + 1].cycle - list[i - 1].cycle) / Math.abs(now - list[i].cycle);
      if (!list[i].changedBy && worth < leastWorth) [least, leastWorth] = [i, worth];
    }
    return least;
  }

  private remove(index: number): void {
    this.list.splice(index, 1);
    this.weigh(index);
  }

  private weigh(index: number): void {
    const checkpoint = this.list[index];
    if (!checkpoint) return;
    const before = pagesOf(this.list[Math.max(0, index - 1)]);
    checkpoint.bytes =
      FIXED_BYTES + BYTES_PER_PAGE * pagesOf(checkpoint).filter((page, i) => page !== before[i]).length;
  }
}
