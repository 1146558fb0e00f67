import { expect, test } from 'vitest';
import { BM3803_ASSUMPTIONS } from '../../../src/sim/chips/assumptions';
import { EdacCode } from '../../../src/sim/faults/edac-code';

const code = new EdacCode(BM3803_ASSUMPTIONS.edacCode);
const SINGLES = Array.from({ length: 39 }, (_, bit) => (bit < 32 ? code.syndromeOf(1 << bit) : 1 << (bit - 32)));
const DOUBLES = SINGLES.flatMap((a, i) => SINGLES.slice(0, i).map((b) => a ^ b));
const TRIPLES = SINGLES.flatMap((a, i) =>
  SINGLES.slice(0, i).flatMap((b, j) => SINGLES.slice(0, j).map((c) => a ^ b ^ c)),
);

test.each([
  [0x00000000, 0x0c],
  [0xffffffff, 0x0c],
  [0x55555555, 0x0c],
  [0xaaaaaaaa, 0x0c],
  [0x00000001, 0x43],
  [0x80000000, 0x79],
  [0x12345678, 0x07],
  [0x87654321, 0x26],
])('the check bits of %i are %i', (word, bits) => {
  expect(code.checkBits(word)).toBe(bits);
});

test('every single error is corrected', () => {
  expect(SINGLES.map((syndrome) => code.repairFor(syndrome))).toEqual(SINGLES.map((_, i) => (i < 32 ? 1 << i : 0)));
});

test('all 741 double errors are detected', () => {
  expect(DOUBLES.filter((syndrome) => syndrome !== 0 && code.repairFor(syndrome) === undefined)).toHaveLength(741);
});

test('5520 of the 9139 triple errors are miscorrected', () => {
  expect(TRIPLES).toHaveLength(9139);
  expect(TRIPLES.filter((syndrome) => code.repairFor(syndrome) !== undefined)).toHaveLength(5520);
});
