/** Operations that compilers seldom write, with results from DWARF 5, sections 2.5 and 2.6. */
import { expect, it } from 'vitest';
import { compute, locate } from '../../src/formats/dwarf/expression';
import { OptimisedOut } from '../../src/formats/dwarf/stack-value';
import { bitsOfFloat, floatFromBits } from '../../src/formats/float-bits';

const OP = {
  const1s: 0x09,
  dup: 0x12,
  drop: 0x13,
  over: 0x14,
  pick: 0x15,
  swap: 0x16,
  rot: 0x17,
  abs: 0x19,
  div: 0x1b,
  minus: 0x1c,
  mod: 0x1d,
  shr: 0x25,
  shra: 0x26,
  bra: 0x28,
  lt: 0x2d,
  skip: 0x2f,
  piece: 0x93,
  bitPiece: 0x9d,
  implicitValue: 0x9e,
  stackValue: 0x9f,
};
const lit = (number) => 0x30 + number;
const reg = (number) => 0x50 + number;
const breg = (number) => 0x70 + number;
const MINUS_EIGHT = [OP.const1s, 0xf8];
const UNIT = { version: 5, offsetBytes: 4 };
const lostRegisters = { register: () => Promise.reject(new OptimisedOut()) };
const run = (...bytes) => compute(Uint8Array.from(bytes), undefined, lostRegisters);

it.each([
  ['swap', [lit(1), lit(5), OP.swap, OP.minus], 4n],
  ['over', [lit(1), lit(5), OP.over], 1n],
  ['pick', [lit(1), lit(2), lit(3), OP.pick, 2], 1n],
  ['rot', [lit(1), lit(2), lit(3), OP.rot, OP.drop, OP.drop], 3n],
  ['abs', [...MINUS_EIGHT, OP.abs], 8n],
  ['div, which is signed', [...MINUS_EIGHT, lit(3), OP.div], 0xfffffffen],
  ['mod', [lit(17), lit(5), OP.mod], 2n],
  ['shr', [...MINUS_EIGHT, lit(1), OP.shr], 0x7ffffffcn],
  ['shra', [...MINUS_EIGHT, lit(1), OP.shra], 0xfffffffcn],
  ['lt, which is signed', [...MINUS_EIGHT, lit(0), OP.lt], 1n],
  ['bra', [lit(7), lit(1), OP.bra, 0, 1, lit(9)], 7n],
])('computes %s', async (_, bytes, result) => {
  expect(await run(...bytes)).toBe(result);
});

it('refuses an expression that loops or runs dry', async () => {
  await expect(run(OP.skip, 0xff, 0xfd)).rejects.toThrow('an expression never ends');
  await expect(run(OP.dup)).rejects.toThrow('takes more from its stack');
});

it('keeps the pieces that are left when others are lost', async () => {
  const bytes = [
    reg(3),
    OP.bitPiece,
    5,
    2,
    OP.piece,
    4,
    breg(1),
    0,
    OP.stackValue,
    OP.piece,
    4,
    OP.implicitValue,
    1,
    42,
    OP.piece,
    1,
  ];
  expect(await locate(Uint8Array.from(bytes), UNIT, lostRegisters)).toMatchObject([
    { place: { kind: 'register', number: 3 }, bits: 5, bitOffset: 2 },
    { place: { kind: 'absent' }, bits: 32 },
    { place: { kind: 'absent' }, bits: 32 },
    { place: { kind: 'bytes', bytes: Uint8Array.of(42) }, bits: 8 },
  ]);
});

it.each([
  [-2.5, 0xc0004n << 108n],
  [Infinity, 0x7fffn << 112n],
  [2 ** -1074, BigInt(16383 - 1074) << 112n],
])('converts %d to and from a quad', (value, bits) => {
  expect([bitsOfFloat(value, 16), floatFromBits(bits, 16)]).toEqual([bits, value]);
});
