/** The trace buffer and its time tag (manual, section 8.2). */
import type { TracedInstruction } from '../../shared/debug';
import { WORD_BYTES } from '../../sim/bits';
import { DsuArea } from '../../sim/dsu/bus-port';
import { CODE_ADDRESS, TIME_TAG, TraceControl } from '../../sim/dsu/registers';
import { ENTRY_WORDS, TRACE_ENTRIES } from '../../sim/dsu/trace-buffer';
import { decode } from '../../sim/isa/decode';
import { DSU } from './addresses';
import type { Dsu } from './dsu';
import { FRAME_WORDS } from './frames';
import type { LinkBus } from './link-bus';

const { TA, TI, IINDEX } = TraceControl;
const CONTINUATION = 1 << 30;
const TRAPPED = 2;
const PAGE_ENTRIES = FRAME_WORDS / ENTRY_WORDS;
const TIME_TAG_PERIOD = 2 ** TIME_TAG.width;
/** No flag tells whether the buffer has wrapped, so its last entry starts as one that no instruction makes. */
const START_MARK = [0, 0, 0xffffffff, 0xffffffff];

/** An instruction, with the result in each of its entries. */
export interface TraceRecord extends TracedInstruction {
  readonly results: readonly number[];
}

const entryAddress = (index: number): number => DsuArea.trace + index * ENTRY_WORDS * WORD_BYTES;

/** LDSTUB and SWAP trace the loaded value first, then their store. */
const resultOf = (word: number, results: readonly number[]): number | undefined =>
  results.at(decode(word).instruction.kind === 'atomic' ? 0 : -1);

export class BoardTrace {
  private entries = TRACE_ENTRIES;
  private lastTag = 0;
  private elapsed = 0;

  constructor(
    private readonly bus: LinkBus,
    private readonly dsu: Dsu,
  ) {}

  /** While halted. Keeps a trace of instructions that is already going on. */
  async takeOver(): Promise<void> {
    const control = await this.bus.readWord(DSU.traceControl);
    if (!this.dsu.isTracing || !TI.isSet(control) || TA.isSet(control)) return this.restart();
    await this.dsu.withoutTracing(async () => {
      await this.measure();
      await this.bus.writeWords(DSU.traceControl, [control]);
    });
    this.lastTag = TIME_TAG.get(await this.bus.readWord(DSU.timeTag));
  }

  /** While halted. Empties the buffer and counts cycles from 0. */
  async restart(): Promise<void> {
    await this.dsu.setTracing(false);
    await this.measure();
    await this.bus.writeWords(entryAddress(this.entries - 1), START_MARK);
    await this.bus.writeWords(DSU.traceControl, [TI.mask, 0]);
    await this.dsu.setTracing(true);
    this.lastTag = this.elapsed = 0;
  }

  /** The time tag wraps after ten seconds at 100 MHz, so a run must ask more often than that. */
  async cycles(): Promise<number> {
    const tag = TIME_TAG.get((await this.bus.readChanging(DSU.timeTag, 1))[0]);
    this.elapsed += (tag - this.lastTag + TIME_TAG_PERIOD) % TIME_TAG_PERIOD;
    this.lastTag = tag;
    return this.elapsed;
  }

  /** Oldest first. */
  last(count: number): Promise<TracedInstruction[]> {
    return this.dsu.withoutTracing(async () => {
      const found: TracedInstruction[] = [];
      for await (const { time, pc, word, trapped, result } of this.backwards()) {
        if (found.length < count) found.unshift({ time, pc, word, trapped, result });
        if (found.length >= count) break;
      }
      return found;
    });
  }

  /** Newest first, read only as far as it is used. Tracing must be off. */
  async *backwards(): AsyncGenerator<TraceRecord> {
    let next = IINDEX.get(await this.bus.readWord(DSU.traceControl));
    let results: number[] = [];
    for (let left = this.entries; left > 0;) {
      const end = next || this.entries;
      const count = Math.min(PAGE_ENTRIES, end, left);
      [next, left] = [end - count, left - count];
      const words = await this.bus.readWords(entryAddress(next), count * ENTRY_WORDS);
      while (words.length > 0) {
        const entry = words.splice(-ENTRY_WORDS);
        if (entry.every((word, i) => word === START_MARK[i])) return;
        const [tag, result, place, word] = entry;
        results.unshift(result);
        if (tag & CONTINUATION) continue;
        const [pc, trapped] = [(place & CODE_ADDRESS.mask) >>> 0, (place & TRAPPED) !== 0];
        yield {
          time: TIME_TAG.get(tag),
          pc,
          word,
          trapped,
          result: trapped ? undefined : resultOf(word, results),
          results,
        };
        results = [];
      }
    }
  }

  /** A LEON2 may have a smaller buffer, and then keeps fewer bits of the index. */
  private async measure(): Promise<void> {
    await this.bus.writeWords(DSU.traceControl, [TI.mask | IINDEX.mask], TI.mask | TA.mask);
    this.entries = IINDEX.get(await this.bus.readWord(DSU.traceControl)) + 1;
  }
}
