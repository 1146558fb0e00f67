/** Host arithmetic that loses nothing: what a rounded operation dropped, and scaling by powers of two. */
import { DOUBLE } from './formats';

/** 2^27 + 1 cuts a double into two halves whose products are exact (Veltkamp). */
const SPLITTER = 134_217_729;

const LOWEST_POWER = DOUBLE.minExponent - DOUBLE.fractionBits;

// Built by doubling, because the language does not promise that `2 ** n` is exact.
const POWERS_OF_TWO = new Float64Array(DOUBLE.maxExponent - LOWEST_POWER + 1);
for (let index = 0, power = Number.MIN_VALUE; index < POWERS_OF_TWO.length; index++, power *= 2) {
  POWERS_OF_TWO[index] = power;
}

/** Magnitudes within 2^±400 have products, quotients and error terms that neither overflow nor underflow. */
const SAFE_EXPONENT = 400;
const SAFE_MIN = powerOfTwo(-SAFE_EXPONENT);
const SAFE_MAX = powerOfTwo(SAFE_EXPONENT);
/** Brings any other double into that range, and is even so that a square root can halve it. */
const RESCUE_SCALE = 700;

/** 2^exponent, or 0 or infinity where no double holds it. */
export function powerOfTwo(exponent: number): number {
  if (exponent < LOWEST_POWER) return 0;
  return exponent > DOUBLE.maxExponent ? Infinity : POWERS_OF_TWO[exponent - LOWEST_POWER];
}

/** value × 2^exponent, in two steps since the factor itself may be out of range. */
export function scaleBy(value: number, exponent: number): number {
  if (exponent === 0) return value;
  const half = exponent >> 1;
  return value * powerOfTwo(half) * powerOfTwo(exponent - half);
}

/** The power of two to take out of a finite, non-zero value before `productError` may be used on it. */
export function safeScale(value: number): number {
  const magnitude = Math.abs(value);
  if (magnitude > SAFE_MAX) return RESCUE_SCALE;
  return magnitude < SAFE_MIN ? -RESCUE_SCALE : 0;
}

/** The exact a + b less the host's, which must be finite (Dekker). */
export function sumError(a: number, b: number): number {
  const sum = a + b;
  return Math.abs(a) >= Math.abs(b) ? b - (sum - a) : a - (sum - b);
}

/** The exact a × b less the host's (Dekker). */
export function productError(a: number, b: number): number {
  const aTop = topHalf(a);
  const bTop = topHalf(b);
  const aRest = a - aTop;
  const bRest = b - bTop;
  return aTop * bTop - a * b + aTop * bRest + aRest * bTop + aRest * bRest;
}

function topHalf(value: number): number {
  const spread = value * SPLITTER;
  return spread - (spread - value);
}
