import { describe, expect, test } from 'vitest';
import { Exception, FP_ARITHMETIC, Rounding, type FpArithmeticName } from '../../../src/sim/fpu/arithmetic';
import { DOUBLE, edgyFloat, edgyInteger, edgyPartner } from '../../support/float-patterns';
import { Random, seeds } from '../../support/random';
import { ORACLE, type Mode } from '../../support/rational-oracle';

const CASES_PER_SEED = 1000;
const { inexact, divisionByZero, underflow, overflow, invalid } = Exception;

function compute(name: FpArithmeticName, a: bigint, b: bigint, mode: Mode) {
  const { from, to } = ORACLE[name];
  const word = (bits: bigint) => Number(BigInt.asIntN(32, bits));
  // The low word of a single operand is whatever the next register holds, and must not matter.
  const words = (bits: bigint) => (from === DOUBLE ? [word(bits >> 32n), word(bits)] : [word(bits), word(~bits)]);
  const [aHigh, aLow] = words(a);
  const [bHigh, bLow] = words(b);
  const { high, low, exceptions } = FP_ARITHMETIC[name]({ aHigh, aLow, bHigh, bLow, ...mode });
  if (!Object.is(high, high | 0) || !Object.is(low, low | 0)) throw new Error(`${name} gave words that are not int32`);
  return {
    bits: to === DOUBLE ? (BigInt(high >>> 0) << 32n) | BigInt(low >>> 0) : BigInt(high >>> 0),
    flags: exceptions,
  };
}

describe('agrees with exact fractions in every rounding mode', () => {
  test.each(Object.keys(FP_ARITHMETIC) as FpArithmeticName[])('%s', (name) => {
    const { from, compute: exact } = ORACLE[name];
    const wrong = [];
    for (const seed of seeds(3)) {
      const random = new Random(seed);
      for (let count = 0; count < CASES_PER_SEED && wrong.length < 5; count++) {
        const a = from ? edgyFloat(random, from) : 0n;
        const b = from ? edgyPartner(random, from, a) : BigInt(edgyInteger(random));
        for (const rounding of Object.values(Rounding)) {
          const mode = { rounding, trapOnUnderflow: random.chance(0.5) };
          const [actual, expected] = [compute(name, a, b, mode), exact(a, b, mode)];
          if (actual.bits !== expected.bits || actual.flags !== expected.flags) {
            wrong.push({ a: a.toString(16), b: b.toString(16), mode, actual, expected });
          }
        }
      }
    }
    expect(wrong).toEqual([]);
  });
});

describe('gives the results that IEEE 754 and SPARC V8 appendix N lay down', () => {
  type Case = [string, FpArithmeticName, bigint, bigint, keyof typeof Rounding, bigint, number];
  // prettier-ignore
  const CASES: Case[] = [
    ['a subnormal tie goes to even', 'fmuls', 0x00800001n, 0x3f000000n, 'nearest', 0x00400000n, underflow | inexact],
    ['an exact subnormal raises nothing', 'fmuls', 0x00800000n, 0x3f000000n, 'nearest', 0x00400000n, 0],
    ['tininess is detected before rounding', 'fmuls', 0x007fffffn, 0x3f800001n, 'nearest', 0x00800000n, underflow | inexact],
    ['the same for doubles', 'fmuld', 0x000fffffffffffffn, 0x3ff0000000000001n, 'nearest', 0x0010000000000000n, underflow | inexact],
    ['the smallest product still rounds up', 'fmuld', 1n, 1n, 'up', 1n, underflow | inexact],
    ['a third, rounded down', 'fdivd', 0x3ff0000000000000n, 0x4008000000000000n, 'down', 0x3fd5555555555555n, inexact],
    ['a third, rounded up', 'fdivd', 0x3ff0000000000000n, 0x4008000000000000n, 'up', 0x3fd5555555555556n, inexact],
    ['the root of two', 'fsqrtd', 0n, 0x4000000000000000n, 'nearest', 0x3ff6a09e667f3bcdn, inexact],
    ['the root of -0 is -0', 'fsqrts', 0n, 0x80000000n, 'nearest', 0x80000000n, 0],
    ['x - x is -0 when rounding down', 'fsubs', 0x3f800000n, 0x3f800000n, 'down', 0x80000000n, 0],
    ['overflow toward zero stops at the largest number', 'fadds', 0x7f7fffffn, 0x7f7fffffn, 'towardZero', 0x7f7fffffn, overflow | inexact],
    ['just short of 2^1024 is no overflow toward zero', 'faddd', 0x7fefffffffffffffn, 0x7c90000000000000n, 'towardZero', 0x7fefffffffffffffn, inexact],
    ['1 / -0', 'fdivs', 0x3f800000n, 0x80000000n, 'nearest', 0xff800000n, divisionByZero],
    ['0 / 0 is the default NaN', 'fdivd', 0n, 0n, 'nearest', 0x7fffffffffffffffn, invalid],
    ['of two quiet NaNs rs2 wins', 'fadds', 0x7fc00001n, 0xffc00002n, 'nearest', 0xffc00002n, 0],
    ['a signalling rs1 wins over a quiet rs2', 'fadds', 0x7f800001n, 0xffc00002n, 'nearest', 0x7fc00001n, invalid],
    ['a subtracted NaN keeps its sign', 'fsubs', 0n, 0x7fc00002n, 'nearest', 0x7fc00002n, 0],
    ['a widened NaN keeps its fraction', 'fstod', 0n, 0xff800001n, 'nearest', 0xfff8000020000000n, invalid],
    ['3e9 does not fit', 'fdtoi', 0n, 0x41e65a0bc0000000n, 'nearest', 0x7fffffffn, invalid],
    ['-2147483648.5 fits', 'fdtoi', 0n, 0xc1e0000000100000n, 'down', 0x80000000n, inexact],
    ['a negative NaN saturates downward', 'fstoi', 0n, 0xffc00000n, 'nearest', 0x80000000n, invalid],
    ['2^24 + 1 is rounded', 'fitos', 0n, 0x01000001n, 'up', 0x4b800001n, inexact],
    ['a quiet NaN is unordered', 'fcmps', 0x7fc00000n, 0n, 'nearest', 3n, 0],
    ['a quiet NaN is invalid too', 'fcmpes', 0x7fc00000n, 0n, 'nearest', 3n, invalid],
  ];

  test.each(CASES)('%s (%s)', (_, name, a, b, rounding, bits, flags) => {
    const mode = { rounding: Rounding[rounding], trapOnUnderflow: false };
    expect(compute(name, a, b, mode)).toEqual({ bits, flags });
    expect(ORACLE[name].compute(a, b, mode)).toEqual({ bits, flags });
  });

  test('an exact subnormal underflows when that trap is enabled', () => {
    const mode = { rounding: Rounding.nearest, trapOnUnderflow: true };
    expect(compute('fmuls', 0x00800000n, 0x3f000000n, mode)).toEqual({ bits: 0x00400000n, flags: underflow });
  });
});
