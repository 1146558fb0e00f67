/** The arithmetic FPops, exact to IEEE 754 and SPARC V8 appendix N. They know nothing of registers or traps. */
import { Fcc } from '../../isa/conditions';
import { DOUBLE, SIGN_BIT, SINGLE, type Format } from './formats';
import { isSignalling, propagateNaN, quieten } from './nan';
import { add, convert, divide, multiply, squareRoot, subtract } from './operations';
import { Exception, type FpOperands, type FpResult } from './types';

export { Exception, Rounding, type FpOperands, type FpResult } from './types';

type FpOperation = (operands: FpOperands) => FpResult;

function binary(operation: typeof add, from: Format, to: Format = from): FpOperation {
  return (operands) => {
    const a = from.decode(operands.aHigh, operands.aLow);
    const b = from.decode(operands.bHigh, operands.bLow);
    return Number.isNaN(a) || Number.isNaN(b) ? propagateNaN(from, to, operands) : operation(to, a, b, operands);
  };
}

function unary(operation: typeof convert, from: Format, to: Format = from): FpOperation {
  return (operands) => {
    const value = from.decode(operands.bHigh, operands.bLow);
    return Number.isNaN(value) ? quieten(from, to, operands.bHigh, operands.bLow) : operation(to, value, operands);
  };
}

function fromInteger(to: Format): FpOperation {
  return (operands) => convert(to, operands.bHigh, operands);
}

/** Always rounds toward zero. What does not fit, NaN included, saturates by its sign bit (appendix N.6). */
function toInteger(from: Format): FpOperation {
  return ({ bHigh, bLow }) => {
    const value = from.decode(bHigh, bLow);
    const whole = Math.trunc(value);
    if (whole !== (whole | 0)) return { high: bHigh < 0 ? SIGN_BIT : ~SIGN_BIT, low: 0, exceptions: Exception.invalid };
    return { high: whole | 0, low: 0, exceptions: whole === value ? 0 : Exception.inexact };
  };
}

function compare(format: Format, { quietNaNIsInvalid }: { quietNaNIsInvalid: boolean }): FpOperation {
  return ({ aHigh, aLow, bHigh, bLow }) => {
    const a = format.decode(aHigh, aLow);
    const b = format.decode(bHigh, bLow);
    if (a === b) return { high: Fcc.equal, low: 0, exceptions: 0 };
    if (a < b) return { high: Fcc.less, low: 0, exceptions: 0 };
    if (a > b) return { high: Fcc.greater, low: 0, exceptions: 0 };
    const invalid = quietNaNIsInvalid || isSignalling(format, aHigh, aLow) || isSignalling(format, bHigh, bLow);
    return { high: Fcc.unordered, low: 0, exceptions: invalid ? Exception.invalid : 0 };
  };
}

export const FP_ARITHMETIC = {
  fadds: binary(add, SINGLE),
  faddd: binary(add, DOUBLE),
  fsubs: binary(subtract, SINGLE),
  fsubd: binary(subtract, DOUBLE),
  fmuls: binary(multiply, SINGLE),
  fmuld: binary(multiply, DOUBLE),
  fsmuld: binary(multiply, SINGLE, DOUBLE),
  fdivs: binary(divide, SINGLE),
  fdivd: binary(divide, DOUBLE),
  fsqrts: unary(squareRoot, SINGLE),
  fsqrtd: unary(squareRoot, DOUBLE),
  fitos: fromInteger(SINGLE),
  fitod: fromInteger(DOUBLE),
  fstoi: toInteger(SINGLE),
  fdtoi: toInteger(DOUBLE),
  fstod: unary(convert, SINGLE, DOUBLE),
  fdtos: unary(convert, DOUBLE, SINGLE),
  fcmps: compare(SINGLE, { quietNaNIsInvalid: false }),
  fcmpd: compare(DOUBLE, { quietNaNIsInvalid: false }),
  fcmpes: compare(SINGLE, { quietNaNIsInvalid: true }),
  fcmped: compare(DOUBLE, { quietNaNIsInvalid: true }),
} satisfies Record<string, FpOperation>;

export type FpArithmeticName = keyof typeof FP_ARITHMETIC;
