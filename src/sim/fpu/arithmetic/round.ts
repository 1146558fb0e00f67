import { powerOfTwo, scaleBy } from './exact';
import type { Format } from './formats';
import { Exception, Rounding, type FpOperands, type FpResult } from './types';

/** A fraction of the last place that is above zero and below a tie, standing for any such fraction. */
const STICKY = 0.25;
const TIE = 0.5;

/**
 * Rounds the non-zero number (value + error) × 2^scale into `format`. `value` is the double nearest to the sum, and
 * only the sign of `error` matters.
 *
 * A single is rounded from `value`, so twice. That is harmless for one operation on singles, as a double has more than
 * twice their precision.
 */
export function round(format: Format, value: number, error: number, scale: number, control: FpOperands): FpResult {
  const sign = value < 0 ? -1 : 1;
  const magnitude = sign * value;
  const excess = sign * Math.sign(error);
  const toNearest = control.rounding === Rounding.nearest;
  const outward = control.rounding === (sign < 0 ? Rounding.down : Rounding.up);

  // SPARC detects tininess before rounding (appendix N.5).
  if (isBelow(magnitude, excess, format.minExponent - scale)) {
    const lastPlace = format.minExponent - format.fractionBits;
    const places = Math.max(scaleBy(magnitude, scale - lastPlace), STICKY);
    const inexact = excess !== 0 || !Number.isInteger(places);
    const exceptions =
      (inexact ? Exception.inexact : 0) | (inexact || control.trapOnUnderflow ? Exception.underflow : 0);
    return format.encode(sign * roundToInteger(places, excess, toNearest, outward) * powerOfTwo(lastPlace), exceptions);
  }

  if (!isBelow(magnitude, excess, format.maxExponent + 1 - scale)) {
    return format.encode(sign * Infinity, Exception.overflow | Exception.inexact, toNearest || outward ? 0 : -1);
  }

  const scaled = scaleBy(magnitude, scale);
  const nearest = format.nearest(scaled);
  const remainder = scaled === nearest ? excess : scaled - nearest;
  if (remainder === 0) return format.encode(sign * nearest, 0);

  let ulps = 0;
  if (outward && remainder > 0) ulps = 1;
  else if (!outward && !toNearest && remainder < 0) ulps = -1;
  const result = format.encode(sign * nearest, Exception.inexact, ulps);
  if ((result.high & format.infinity) === format.infinity) result.exceptions |= Exception.overflow;
  return result;
}

function isBelow(magnitude: number, excess: number, exponent: number): boolean {
  const limit = powerOfTwo(exponent);
  return magnitude < limit || (magnitude === limit && excess < 0);
}

function roundToInteger(value: number, excess: number, toNearest: boolean, outward: boolean): number {
  let whole = Math.floor(value);
  let fraction = value - whole;
  // The excess is below the precision of `value`, so it decides only on a whole number or a tie.
  if (fraction === 0 || fraction === TIE) fraction += excess * STICKY;
  if (fraction < 0) {
    whole--;
    fraction++;
  }
  const goesUp = toNearest ? fraction > TIE || (fraction === TIE && whole % 2 === 1) : outward && fraction > 0;
  return goesUp ? whole + 1 : whole;
}
