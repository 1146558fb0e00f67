import { ALL_BITS, laneMask, WORD_BYTES } from '../bits';
import type { Clock } from '../clock';
import type { AccessSize } from '../isa/instructions';
import { isCacheable } from '../memory/address-map';
import { BusMaster, PROCESSOR } from '../memory/bus';
import type { Bus } from '../memory/bus';
import type { Cache } from '../memory/cache';
import { PlainState } from '../stateful';

/** What a miss takes besides its bus reads and the cycle of each word. */
export const LOAD_MISS_CYCLES = 2;
/** The write buffer is busy for this and the bus writes. */
export const WRITE_BUFFER_CYCLES = 1;
export const DOUBLE_BYTES = 8;

/** How a load treats the cache, which the ASI decides. */
export type CachePolicy = 'normal' | 'miss' | 'miss-without-allocation';

/** The processor's way to data: the cache, the write buffer, and the time that they cost. */
export class DataPort extends PlainState<{ loads: number; misses: number }> {
  /** The aligned words that the last load gave. */
  first = 0;
  second = 0;
  private readonly port: BusMaster;

  constructor(
    private readonly clock: Clock,
    private readonly bus: Bus,
    private readonly cache: Cache,
  ) {
    super({ loads: 0, misses: 0 });
    this.port = new BusMaster(bus, PROCESSOR);
  }

  wouldHit(address: number, size: AccessSize, policy: CachePolicy): boolean {
    const last = address + size - 1;
    return policy === 'normal' && this.cache.peek(address) !== undefined && this.cache.peek(last) !== undefined;
  }

  /** Returns false after a bus error. */
  load(address: number, size: AccessSize, policy: CachePolicy): boolean {
    const { cache, port } = this;
    this.state.loads++;
    if (policy === 'normal' && cache.hits(address)) {
      this.first = cache.word;
      if (size < DOUBLE_BYTES) return true;
      const hits = cache.hits(address + WORD_BYTES);
      this.second = hits ? cache.word : this.miss(address + WORD_BYTES, size, policy);
      return hits || !port.failed;
    }
    this.first = this.miss(address, size, policy);
    if (size === DOUBLE_BYTES && !port.failed) {
      this.second = this.read(address + WORD_BYTES, size, policy, true);
      this.clock.cycles--;
    }
    return !port.failed;
  }

  /** Returns false if the write is going to fail. A byte or halfword is repeated across `first`, as on the bus. */
  store(address: number, size: AccessSize, first: number, second: number): boolean {
    const { bus, port, cache } = this;
    bus.wait();
    const freeAt = this.clock.cycles + WRITE_BUFFER_CYCLES;
    cache.update(address, first, size < WORD_BYTES ? laneMask(address, size) : ALL_BITS);
    port.write(address, first, size === DOUBLE_BYTES ? WORD_BYTES : size);
    const { duration, failed } = port;
    if (size === DOUBLE_BYTES) {
      cache.update(address + WORD_BYTES, second, ALL_BITS);
      port.write(address + WORD_BYTES, second, WORD_BYTES, true);
    }
    // A write to a device may have set another master going, whose hold on the bus stays.
    bus.freeAt = Math.max(bus.freeAt, freeAt + duration + (size === DOUBLE_BYTES ? port.duration : 0));
    return !failed && !port.failed;
  }

  private miss(address: number, size: AccessSize, policy: CachePolicy): number {
    this.state.misses++;
    this.bus.wait();
    const word = this.read(address, size, policy, false);
    this.clock.cycles += LOAD_MISS_CYCLES;
    return word;
  }

  private read(address: number, size: AccessSize, policy: CachePolicy, continuesBurst: boolean): number {
    const { port } = this;
    const cacheable = isCacheable(address);
    const isWord = cacheable || size === DOUBLE_BYTES;
    const word = isWord ? port.read(address & -WORD_BYTES, WORD_BYTES, continuesBurst) : port.read(address, size);
    this.clock.cycles += port.duration;
    if (cacheable && !port.failed) this.cache.fill(address, word, policy !== 'miss-without-allocation');
    return word;
  }
}
