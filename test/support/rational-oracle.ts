/**
 * IEEE 754 and SPARC V8 appendix N in exact BigInt fractions. It shares no code and no method with the simulator, which
 * uses the host's floating point.
 */
import { DOUBLE, SINGLE, pack, unpack, type FloatFormat } from './float-patterns';

const [NX, DZ, UF, OF, NV] = [1, 2, 4, 8, 16];
const [NEAREST, , UP, DOWN] = [0, 1, 2, 3];

export interface Mode {
  rounding: number;
  trapOnUnderflow: boolean;
}

const topExponent = (format: FloatFormat) => 2 * format.bias + 1;
const quietBit = (format: FloatFormat) => 1n << BigInt(format.fractionBits - 1);
const bitLength = (value: bigint) => value.toString(2).length;

/** n/d × 2^power, as another fraction. */
const shifted = (n: bigint, d: bigint, power: number) =>
  power >= 0 ? [n << BigInt(power), d] : [n, d << BigInt(-power)];

function read(format: FloatFormat, bits: bigint) {
  const { negative, exponent, fraction } = unpack(format, bits);
  const significand = exponent === 0 ? fraction : fraction + (1n << BigInt(format.fractionBits));
  const [n, d] = shifted(significand, 1n, Math.max(exponent, 1) - format.bias - format.fractionBits);
  const nan = exponent === topExponent(format) && fraction !== 0n;
  return {
    format,
    negative,
    fraction,
    n,
    d,
    signed: negative ? -n : n,
    nan,
    signalling: nan && (fraction & quietBit(format)) === 0n,
    infinite: exponent === topExponent(format) && fraction === 0n,
    zero: n === 0n,
  };
}
type Value = ReturnType<typeof read>;

const zero = (format: FloatFormat, negative: boolean) => ({ bits: pack(format, negative, 0, 0n), flags: 0 });
const infinity = (format: FloatFormat, negative: boolean, flags = 0) => ({
  bits: pack(format, negative, topExponent(format), 0n),
  flags,
});
const invalid = (format: FloatFormat) => ({
  bits: pack(format, false, topExponent(format), 2n * quietBit(format) - 1n),
  flags: NV,
});

function rounded(format: FloatFormat, negative: boolean, n: bigint, d: bigint, mode: Mode) {
  if (n === 0n) return zero(format, negative);
  let exponent = bitLength(n) - bitLength(d);
  const [leadN, leadD] = shifted(n, d, -exponent);
  if (leadN < leadD) exponent--;
  const tiny = exponent < 1 - format.bias;
  if (tiny) exponent = 1 - format.bias;

  const [placesN, placesD] = shifted(n, d, format.fractionBits - exponent);
  let significand = placesN / placesD;
  const rest = placesN % placesD;
  const away = mode.rounding === (negative ? DOWN : UP);
  const nearerAbove = 2n * rest > placesD || (2n * rest === placesD && significand % 2n === 1n);
  if (mode.rounding === NEAREST ? nearerAbove : away && rest !== 0n) significand++;

  // The hidden bit, and any carry out of it, adds into the exponent field.
  const magnitude = pack(format, false, exponent + format.bias - 1, 0n) + significand;
  if (magnitude >= infinity(format, false).bits) {
    const { bits } = infinity(format, negative);
    return { bits: mode.rounding === NEAREST || away ? bits : bits - 1n, flags: OF | NX };
  }
  const underflow = tiny && (rest !== 0n || mode.trapOnUnderflow);
  return { bits: zero(format, negative).bits | magnitude, flags: (rest !== 0n ? NX : 0) | (underflow ? UF : 0) };
}

function sum(to: FloatFormat, mode: Mode, a: Value, b: Value) {
  if (a.infinite && b.infinite && a.negative !== b.negative) return invalid(to);
  if (a.infinite || b.infinite) return infinity(to, (a.infinite ? a : b).negative);
  const n = a.signed * b.d + b.signed * a.d;
  if (n === 0n) return zero(to, a.negative === b.negative ? a.negative : mode.rounding === DOWN);
  return rounded(to, n < 0n, n < 0n ? -n : n, a.d * b.d, mode);
}

function difference(to: FloatFormat, mode: Mode, a: Value, b: Value) {
  return sum(to, mode, a, { ...b, negative: !b.negative, signed: -b.signed });
}

function product(to: FloatFormat, mode: Mode, a: Value, b: Value) {
  const negative = a.negative !== b.negative;
  if (a.infinite || b.infinite) return a.zero || b.zero ? invalid(to) : infinity(to, negative);
  return rounded(to, negative, a.n * b.n, a.d * b.d, mode);
}

function quotient(to: FloatFormat, mode: Mode, a: Value, b: Value) {
  const negative = a.negative !== b.negative;
  if ((a.infinite && b.infinite) || (a.zero && b.zero)) return invalid(to);
  if (a.infinite) return infinity(to, negative);
  if (b.infinite) return zero(to, negative);
  if (b.zero) return infinity(to, negative, DZ);
  return rounded(to, negative, a.n * b.d, a.d * b.n, mode);
}

function root(to: FloatFormat, mode: Mode, b: Value) {
  if (b.zero) return zero(to, b.negative);
  if (b.negative) return invalid(to);
  if (b.infinite) return infinity(to, false);
  const extraBits = 64n;
  const square = (b.n * b.d) << (2n * extraBits);
  let floor = 1n << BigInt(Math.ceil(bitLength(square) / 2));
  while (floor * floor > square) floor = (floor + square / floor) / 2n;
  // An irrational root rounds like any other number between its two neighbours at this precision.
  return rounded(to, false, 2n * floor + (floor * floor === square ? 0n : 1n), (2n * b.d) << extraBits, mode);
}

function converted(to: FloatFormat, mode: Mode, b: Value) {
  return b.infinite ? infinity(to, b.negative) : rounded(to, b.negative, b.n, b.d, mode);
}

/** `operands` are in order of precedence: rs2, then rs1. */
function nanResult(to: FloatFormat, operands: Value[]) {
  const nan = operands.find((value) => value.signalling) ?? operands.find((value) => value.nan);
  if (!nan) return undefined;
  const fraction = (nan.fraction << BigInt(to.fractionBits)) >> BigInt(nan.format.fractionBits);
  return { bits: pack(to, nan.negative, topExponent(to), fraction | quietBit(to)), flags: nan.signalling ? NV : 0 };
}

/** `from` and `to` are left out where the operand or the result is a plain 32-bit word. */
export interface OracleOperation {
  from?: FloatFormat;
  to?: FloatFormat;
  compute(a: bigint, b: bigint, mode: Mode): { bits: bigint; flags: number };
}

const binary = (operation: typeof sum, from: FloatFormat, to = from): OracleOperation => ({
  from,
  to,
  compute(aBits, bBits, mode) {
    const [a, b] = [read(from, aBits), read(from, bBits)];
    return nanResult(to, [b, a]) ?? operation(to, mode, a, b);
  },
});

const unary = (operation: typeof root, from: FloatFormat, to = from): OracleOperation => ({
  from,
  to,
  compute: (_, bits, mode) => nanResult(to, [read(from, bits)]) ?? operation(to, mode, read(from, bits)),
});

const fromInteger = (to: FloatFormat): OracleOperation => ({
  to,
  compute(_, bits, mode) {
    const value = BigInt.asIntN(32, bits);
    return rounded(to, value < 0n, value < 0n ? -value : value, 1n, mode);
  },
});

const toInteger = (from: FloatFormat): OracleOperation => ({
  from,
  compute(_, bits) {
    const b = read(from, bits);
    const whole = b.signed / b.d;
    if (b.nan || b.infinite || whole !== BigInt.asIntN(32, whole)) {
      return { bits: b.negative ? 0x8000_0000n : 0x7fff_ffffn, flags: NV };
    }
    return { bits: BigInt.asUintN(32, whole), flags: b.n % b.d === 0n ? 0 : NX };
  },
});

const comparison = (from: FloatFormat, anyNaNIsInvalid: boolean): OracleOperation => ({
  from,
  compute(aBits, bBits) {
    const [a, b] = [read(from, aBits), read(from, bBits)];
    if (a.nan || b.nan) return { bits: 3n, flags: anyNaNIsInvalid || a.signalling || b.signalling ? NV : 0 };
    // An infinity reads as the power of two above every finite value, so it orders rightly.
    const gap = a.signed * b.d - b.signed * a.d;
    return { bits: gap === 0n ? 0n : gap < 0n ? 1n : 2n, flags: 0 };
  },
});

export const ORACLE = {
  fadds: binary(sum, SINGLE),
  faddd: binary(sum, DOUBLE),
  fsubs: binary(difference, SINGLE),
  fsubd: binary(difference, DOUBLE),
  fmuls: binary(product, SINGLE),
  fmuld: binary(product, DOUBLE),
  fsmuld: binary(product, SINGLE, DOUBLE),
  fdivs: binary(quotient, SINGLE),
  fdivd: binary(quotient, DOUBLE),
  fsqrts: unary(root, SINGLE),
  fsqrtd: unary(root, DOUBLE),
  fitos: fromInteger(SINGLE),
  fitod: fromInteger(DOUBLE),
  fstoi: toInteger(SINGLE),
  fdtoi: toInteger(DOUBLE),
  fstod: unary(converted, SINGLE, DOUBLE),
  fdtos: unary(converted, DOUBLE, SINGLE),
  fcmps: comparison(SINGLE, false),
  fcmpd: comparison(DOUBLE, false),
  fcmpes: comparison(SINGLE, true),
  fcmped: comparison(DOUBLE, true),
};
