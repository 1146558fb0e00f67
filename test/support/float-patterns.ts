/** Floating-point bit patterns that crowd the edges: ties, subnormals, the ends of the range, NaNs. */
import type { Random } from './random';

export const SINGLE = { exponentBits: 8, fractionBits: 23, bias: 127 };
export const DOUBLE = { exponentBits: 11, fractionBits: 52, bias: 1023 };
export type FloatFormat = typeof SINGLE;

export function pack(format: FloatFormat, negative: boolean, exponent: number, fraction: bigint) {
  const top = (BigInt(negative) << BigInt(format.exponentBits)) | BigInt(exponent);
  return (top << BigInt(format.fractionBits)) | fraction;
}

export function unpack(format: FloatFormat, bits: bigint) {
  return {
    negative: bits >> BigInt(format.exponentBits + format.fractionBits) === 1n,
    exponent: Number(BigInt.asUintN(format.exponentBits, bits >> BigInt(format.fractionBits))),
    fraction: BigInt.asUintN(format.fractionBits, bits),
  };
}

function edgyFraction(random: Random, { fractionBits }: FloatFormat) {
  const bit = () => 1n << BigInt(random.below(fractionBits));
  const noise = () => (BigInt(random.word()) << 32n) | BigInt(random.word());
  const fraction = random.pick([
    () => 0n,
    () => BigInt(random.between(-3, 3)),
    () => bit(),
    () => bit() | bit(),
    () => bit() - bit(),
    () => ~bit(),
    () => noise() & -bit(),
    noise,
    noise,
  ])();
  return BigInt.asUintN(fractionBits, fraction);
}

function edgyExponent(random: Random, { bias, fractionBits }: FloatFormat) {
  const top = 2 * bias + 1;
  const landmarks = [0, 0, top, top, bias, bias, bias + 31, bias >> 1, bias + (bias >> 1), fractionBits];
  // Where a double leaves the range of singles.
  if (bias > SINGLE.bias) landmarks.push(bias + 127, bias - 126, bias - 149);
  return random.chance(0.2) ? random.below(top) : random.pick(landmarks) + random.pick([0, 0, 0, -1, 1, -2, 2]);
}

export function edgyFloat(random: Random, format: FloatFormat, exponent = edgyExponent(random, format)) {
  const clamped = Math.min(Math.max(exponent, 0), 2 * format.bias + 1);
  return pack(format, random.chance(0.5), clamped, edgyFraction(random, format));
}

/** An operand that, with `other`, is likely to cancel, to tie, or to land a product or quotient at an end of the range. */
export function edgyPartner(random: Random, format: FloatFormat, other: bigint) {
  const { bias, fractionBits } = format;
  const { exponent } = unpack(format, other);
  const target = random.pick([1, 1, 2 * bias, 2 * bias + 1, -random.below(fractionBits + 2)]) + random.between(-1, 1);
  const width = 1 + format.exponentBits + fractionBits;
  return random.pick([
    () => edgyFloat(random, format),
    () => edgyFloat(random, format, exponent + random.between(-2, 2)),
    () => edgyFloat(random, format, exponent - fractionBits + random.between(-3, 2)),
    () => edgyFloat(random, format, target - exponent + bias),
    () => edgyFloat(random, format, exponent - target + bias),
    () => BigInt.asUintN(width, other + BigInt(random.between(-1, 1)) + (BigInt(random.below(2)) << BigInt(width - 1))),
  ])();
}

export function edgyInteger(random: Random) {
  const bit = () => 1 << random.below(32);
  const value = random.pick([
    () => random.between(-4, 4),
    () => 0x8000_0000 + random.between(-2, 2),
    () => bit() + random.between(-1, 1),
    () => bit() | bit(),
    () => bit() - bit(),
    () => random.word() >> random.below(32),
    () => random.word(),
    () => random.word(),
  ])();
  return value >>> 0;
}
