/** Ties tests to the registers that they exercise, for the table in docs/registers.md. */
import { expect, test, vi } from 'vitest';
import { BM3803 } from '../../src/sim/chips/bm3803';
import { registersOf } from '../../src/sim/chips/register-list';
import { Bus } from '../../src/sim/memory/bus';

const ADDRESSES = new Map(registersOf(BM3803).map(({ name, address }) => [name, address]));

/**
 * A test that also fails unless each named register was reached over the bus. The table is made from the source
 * text, so give `names`, separated by spaces, and `title` as plain string literals.
 */
export function testRegisters(names: string, title: string, body: () => void) {
  test(title, () => {
    const reached = new Set<number>();
    for (const method of ['read', 'write'] as const) {
      const original = Bus.prototype[method];
      vi.spyOn(Bus.prototype, method).mockImplementation(function (this: Bus, transfer, word) {
        reached.add((transfer.address & ~3) >>> 0);
        return original.call(this, transfer, word);
      });
    }
    try {
      body();
    } finally {
      vi.restoreAllMocks();
    }
    expect(names.split(' ').filter((name) => !reached.has(ADDRESSES.get(name)))).toEqual([]);
  });
}
