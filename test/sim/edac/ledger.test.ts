import { expect, test } from 'vitest';
import { Ledger, WATCHED } from '../../../src/sim/faults/ledger';

test('upsets of one word are overwritten once they undo each other, check bits included', () => {
  const ledger = new Ledger();
  const fates = [];
  ledger.onFate = (id, fate) => fates.push(`${id} ${fate}`);
  expect(ledger.follow('memory', 5, 1, { data: 8, check: 1 })).toBe(WATCHED);
  expect(ledger.follow('memory', 5, 2, { data: 8, check: 0 })).toBe(WATCHED);
  expect(ledger.follow('memory', 5, 3, { data: 0, check: 1 })).toBe(0);
  expect([fates, ledger.follows('memory', 5)]).toEqual([['1 overwritten', '2 overwritten', '3 overwritten'], false]);
});
