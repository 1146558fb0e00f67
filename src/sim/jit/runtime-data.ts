/** Loads and stores that are not a hit in the most recent line. They mirror `DataPort` and `Cache`. */
import { Layout, PAGE_BYTES } from '../arena';
import { WORD_BYTES } from '../bits';
import { DOUBLE_BYTES, LOAD_MISS_CYCLES } from '../cpu/data-port';
import type { AccessSize } from '../isa/instructions';
import { CacheMode } from '../memory/cache';
import { Tag } from '../memory/cache-lines';
import { KEY_SPOILER } from '../memory/data-cache';
import { PageEntry } from '../memory/page-table';
import { budgetOf, get, HELPERS, increment, spend } from './contract';
import { busTime, cacheOffsetOf, hostOffsetOf, inHostOrder, marksOf, missesKey, occupyBus } from './data-access';
import { pageEntryOf, slotOf, STORES, tagsOf, whenBusIsFree } from './data-access';
import { block, brIf, Frame, give, i32, i64, rarely, select, Type, when } from './wasm/code';
import type { Code, Local } from './wasm/code';
import type { FunctionDefinition } from './wasm/module';

const { dcache } = Layout;
const RECENT = 0;
const OLDER = 1;

/** The set of the two-way data cache that an address falls in. */
class CacheSet {
  readonly slot: Local;
  private readonly line: Local;
  private readonly tags: Local;
  private readonly spare: Local;

  constructor(
    frame: Frame,
    private readonly address: Code,
    private readonly size: AccessSize,
  ) {
    [this.slot, this.line, this.tags, this.spare] = [
      frame.local(),
      frame.local(),
      frame.local(),
      frame.local(Type.i64),
    ];
  }

  locate(): Code {
    return [
      this.slot.set(slotOf(this.address, this.size)),
      this.line.set(i32.and(this.address, PAGE_BYTES - dcache.lineBytes)),
      this.tags.set(tagsOf(this.address)),
    ];
  }

  isIrregular(): Code {
    return i32.and(this.tag(RECENT), Tag.irregular);
  }

  hasTag(rank: number): Code {
    return i32.eqz(i32.and(i32.xor(this.tag(rank), this.address), Tag.address));
  }

  /** Whether the older line is the one that a look-up finds. */
  findsOlder(): Code {
    return i32.and(this.hasTag(OLDER), i32.eqz(this.hasTag(RECENT)));
  }

  holds(rank: number, size = this.size): Code {
    return i32.eqz(missesKey(this.slot.get, this.address, size, rank));
  }

  promoteOlder(): Code {
    const { line, tags, spare } = this;
    const swap = (offset: number): Code => [
      spare.set(i64.load(offset, line.get)),
      i64.store(offset, line.get, i64.load(offset + PAGE_BYTES, line.get)),
      i64.store(offset + PAGE_BYTES, line.get, spare.get),
    ];
    const halves = [dcache.data, dcache.keys].flatMap((plane) => [plane, plane + DOUBLE_BYTES]);
    return [i64.store(dcache.tags, tags.get, i64.rotl(i64.load(dcache.tags, tags.get), 32)), halves.map(swap)];
  }

  /** Gives the most recent line this address's tag, and no valid word. */
  retag(): Code {
    const spoilt = i32.xor(i32.and(this.address, -dcache.lineBytes), KEY_SPOILER);
    const words = Array.from({ length: dcache.lineBytes / WORD_BYTES }, (_, i) => i * WORD_BYTES);
    return [
      i32.store(
        dcache.tags,
        this.tags.get,
        i32.or(i32.and(this.tag(RECENT), Tag.way), i32.and(this.address, Tag.address)),
      ),
      words.map((offset) => i32.store(dcache.keys + offset, this.line.get, i32.add(spoilt, offset))),
    ];
  }

  /** Puts whole words in the most recent line, and makes them valid. */
  put(value: Code): Code {
    const { address, size, slot } = this;
    const valid = i32.shl(size === DOUBLE_BYTES ? 3 : 1, i32.shrU(i32.and(address, dcache.lineBytes - 1), 2));
    return [
      STORES[size](dcache.data, slot.get, value),
      i32.store(dcache.tags, this.tags.get, i32.or(this.tag(RECENT), valid)),
      i32.store(dcache.keys, slot.get, address),
      size === DOUBLE_BYTES ? i32.store(dcache.keys + WORD_BYTES, slot.get, i32.add(address, WORD_BYTES)) : [],
    ];
  }

  fill(value: Code): Code {
    const done = {};
    return block(
      done,
      brIf(done, i32.eqz(get('dcacheMode'))),
      when(
        i32.eqz(this.hasTag(RECENT)),
        brIf(done, i32.and(i32.eqz(this.hasTag(OLDER)), i32.ne(get('dcacheMode'), CacheMode.on))),
        this.promoteOlder(),
        when(i32.eqz(this.hasTag(RECENT)), this.retag()),
      ),
      this.put(value),
    );
  }

  private tag(rank: number): Code {
    return i32.load(dcache.tags + rank * WORD_BYTES, this.tags.get);
  }
}

/** For less than a word, the caller passes the address as `keyOf` leaves it. */
export function loadHelper(name: 'loadWord' | 'loadDouble', marks: number): FunctionDefinition {
  const [size, type, word] = name === 'loadWord' ? ([4, Type.i32, i32] as const) : ([8, Type.i64, i64] as const);
  const frame = new Frame(2);
  const [address, counters] = frame.parameters;
  const [entry, host, time, value] = [frame.local(), frame.local(), frame.local(), frame.local(type)];
  const set = new CacheSet(frame, address.get, size);
  const refuseIf = (condition: Code): Code => rarely(condition, give(word.const(0), i64.const(-1)));
  const now = budgetOf(counters.get);

  const firstHits = select(set.findsOlder(), set.holds(OLDER, WORD_BYTES), set.holds(RECENT, WORD_BYTES));
  const cachedFirst = i32.load(dcache.data, i32.add(set.slot.get, select(set.findsOlder(), PAGE_BYTES, 0)));
  const burst = i32.add(time.get, i32.sub(busTime(entry.get, PageEntry.burstRead), 1));
  const pair = [
    when(firstHits, value.set(i64.or(i64.and(value.get, -(2 ** 32)), i64.extendU(cachedFirst)))),
    time.set(select(firstHits, time.get, burst)),
  ];

  const body = [
    set.locate(),
    refuseIf(i32.or(i32.and(address.get, size - 1), set.isIrregular())),
    when(
      set.holds(OLDER),
      when(set.findsOlder(), set.promoteOlder(), give(word.load(dcache.data, set.slot.get), counters.get)),
    ),
    entry.set(pageEntryOf(address.get)),
    refuseIf(i32.eqz(time.tee(busTime(entry.get, PageEntry.read)))),
    refuseIf(marksOf(marks, host.tee(hostOffsetOf(address.get, entry.get)), size)),
    value.set(word.load(0, host.get)),
    size === DOUBLE_BYTES ? pair : [],
    counters.set(
      spend(counters.get, i32.add(i32.sub(now, whenBusIsFree(now, entry)), i32.add(time.get, LOAD_MISS_CYCLES))),
    ),
    refuseIf(i64.ltS(counters.get, 0)),
    increment('loadMisses'),
    set.fill(value.get),
    give(value.get, counters.get),
  ];
  return { name, signature: HELPERS[name], frame, body };
}

export function storeHelper(size: AccessSize, marks: number): FunctionDefinition {
  const frame = new Frame(3);
  const [address, value, counters] = frame.parameters;
  const [entry, host, time, start] = [frame.local(), frame.local(), frame.local(), frame.local()];
  const set = new CacheSet(frame, address.get, size);
  const refuseIf = (condition: Code): Code => rarely(condition, give(i64.const(-1)));
  const now = budgetOf(counters.get);

  const updateWords = when(
    get('dcacheMode'),
    when(set.findsOlder(), set.promoteOlder()),
    when(set.hasTag(RECENT), set.put(value.get)),
  );
  const updateLanes = [
    when(set.holds(OLDER), when(set.findsOlder(), set.promoteOlder())),
    when(set.holds(RECENT), STORES[size](dcache.data, cacheOffsetOf(address.get, size), value.get)),
  ];

  const body = [
    set.locate(),
    refuseIf(i32.or(i32.and(address.get, size - 1), set.isIrregular())),
    entry.set(pageEntryOf(address.get)),
    refuseIf(i32.eqz(time.tee(busTime(entry.get, PageEntry.write[size])))),
    refuseIf(marksOf(marks, host.tee(hostOffsetOf(address.get, entry.get)), size)),
    refuseIf(i32.ltS(start.tee(whenBusIsFree(now, start)), 0)),
    occupyBus(start.get, time.get),
    STORES[size](0, inHostOrder(host.get, size), value.get),
    size >= WORD_BYTES ? updateWords : updateLanes,
    spend(counters.get, i32.sub(now, start.get)),
  ];
  const name = `store${size}` as const;
  return { name, signature: HELPERS[name], frame, body };
}
