/** The typed values of the DWARF expression stack, and arithmetic on them: DWARF 5, section 2.5.1. */
import { bitsOfFloat, floatFromBits } from '../float-bits';
import { FormatError } from '../format-error';
import { ADDRESS_BYTES } from './sections';

export interface StackType {
  readonly size: number;
  /** The generic type is an address-sized integer whose sign depends on the operation. */
  readonly kind: 'generic' | 'signed' | 'unsigned' | 'float';
}

export interface StackValue {
  readonly type: StackType;
  /** Never negative. */
  readonly bits: bigint;
}

/** A value that the program no longer holds anywhere. The message says why, in a few words. */
export class OptimisedOut extends Error {
  constructor(reason = 'optimised out') {
    super(reason);
  }
}

export const GENERIC: StackType = { size: ADDRESS_BYTES, kind: 'generic' };
const widthOf = ({ size }: StackType): number => 8 * size;

export const typed = (type: StackType, bits: bigint): StackValue => ({
  type,
  bits: BigInt.asUintN(widthOf(type), bits),
});
export const generic = (value: bigint | number): StackValue => typed(GENERIC, BigInt(value));
const signedBits = ({ type, bits }: StackValue): bigint => BigInt.asIntN(widthOf(type), bits);

function numberOf(value: StackValue): bigint | number {
  if (value.type.kind === 'float') return floatFromBits(value.bits, value.type.size);
  return value.type.kind === 'unsigned' ? value.bits : signedBits(value);
}

function fromNumber(type: StackType, value: bigint | number): StackValue {
  if (type.kind === 'float') return { type, bits: bitsOfFloat(Number(value), type.size) };
  if (typeof value === 'number' && !Number.isFinite(value)) throw new OptimisedOut();
  return typed(type, typeof value === 'number' ? BigInt(Math.trunc(value)) : value);
}

export const convert = (value: StackValue, type: StackType): StackValue =>
  fromNumber(type, value.type.kind === 'generic' ? value.bits : numberOf(value));

export function unary(name: 'abs' | 'neg' | 'not', value: StackValue): StackValue {
  const number = numberOf(value);
  if (name === 'not') return typed(value.type, ~value.bits);
  return fromNumber(value.type, name === 'neg' || number < 0 ? -number : number);
}

export function binary(name: string, left: StackValue, right: StackValue): StackValue {
  const [a, b, { type }] = [numberOf(left), numberOf(right), left];
  const comparison = { eq: a === b, ne: a !== b, lt: a < b, le: a <= b, gt: a > b, ge: a >= b }[name];
  if (comparison !== undefined) return generic(Number(comparison));
  if (typeof a === 'number' || typeof b === 'number') {
    const [x, y] = [Number(a), Number(b)];
    const result = { plus: x + y, minus: x - y, mul: x * y, div: x / y }[name];
    if (result === undefined) throw new FormatError(`an expression applies DW_OP_${name} to a float`);
    return fromNumber(type, result);
  }
  if ((name === 'div' || name === 'mod') && b === 0n) throw new OptimisedOut();
  const shift = right.bits < widthOf(type) ? right.bits : BigInt(widthOf(type));
  const operations: Record<string, () => bigint> = {
    plus: () => a + b,
    minus: () => a - b,
    mul: () => a * b,
    div: () => a / b,
    mod: () => (type.kind === 'generic' ? left.bits % right.bits : a % b),
    and: () => a & b,
    or: () => a | b,
    xor: () => a ^ b,
    shl: () => a << shift,
    shr: () => left.bits >> shift,
    shra: () => signedBits(left) >> shift,
  };
  if (!operations[name]) throw new FormatError(`an expression has DW_OP_${name} where it cannot be`);
  return typed(type, operations[name]());
}
