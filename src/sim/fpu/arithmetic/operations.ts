/** The five rounded operations, on operands that are not NaN. */
import { productError, safeScale, scaleBy, sumError } from './exact';
import type { Format } from './formats';
import { defaultNaN } from './nan';
import { round } from './round';
import { Exception, Rounding, type FpOperands, type FpResult } from './types';

export function add(format: Format, a: number, b: number, control: FpOperands): FpResult {
  const sum = a + b;
  if (!Number.isFinite(a) || !Number.isFinite(b)) return special(format, sum);
  // Opposite operands cancel to +0 on the host, and must give -0 when rounding down.
  if (sum === 0) return format.encode(control.rounding === Rounding.down ? -(-a - b) : sum, 0);
  if (Number.isFinite(sum)) return round(format, sum, sumError(a, b), 0, control);
  return round(format, a / 2 + b / 2, sumError(a / 2, b / 2), 1, control);
}

export function subtract(format: Format, a: number, b: number, control: FpOperands): FpResult {
  return add(format, a, -b, control);
}

export function multiply(format: Format, a: number, b: number, control: FpOperands): FpResult {
  if (isZeroOrInfinite(a) || isZeroOrInfinite(b)) return special(format, a * b);
  const aScale = safeScale(a);
  const bScale = safeScale(b);
  const x = scaleBy(a, -aScale);
  const y = scaleBy(b, -bScale);
  return round(format, x * y, productError(x, y), aScale + bScale, control);
}

export function divide(format: Format, a: number, b: number, control: FpOperands): FpResult {
  if (isZeroOrInfinite(a)) return special(format, a / b);
  if (isZeroOrInfinite(b)) return format.encode(a / b, b === 0 ? Exception.divisionByZero : 0);
  const aScale = safeScale(a);
  const bScale = safeScale(b);
  const x = scaleBy(a, -aScale);
  const y = scaleBy(b, -bScale);
  const quotient = x / y;
  const remainder = x - quotient * y - productError(quotient, y);
  return round(format, quotient, y < 0 ? -remainder : remainder, aScale - bScale, control);
}

export function squareRoot(format: Format, value: number, control: FpOperands): FpResult {
  if (value < 0 || isZeroOrInfinite(value)) return special(format, Math.sqrt(value));
  const scale = safeScale(value);
  const x = scaleBy(value, -scale);
  const root = Math.sqrt(x);
  return round(format, root, x - root * root - productError(root, root), scale / 2, control);
}

export function convert(format: Format, value: number, control: FpOperands): FpResult {
  return isZeroOrInfinite(value) ? special(format, value) : round(format, value, 0, 0, control);
}

function isZeroOrInfinite(value: number): boolean {
  return value === 0 || !Number.isFinite(value);
}

/** A host result that needs no rounding: a zero, an infinity, or the NaN of an invalid operation. */
function special(format: Format, value: number): FpResult {
  return Number.isNaN(value) ? defaultNaN(format) : format.encode(value, 0);
}
