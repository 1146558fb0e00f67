/** C's operators on numbers and pointers, with its promotions: C11, sections 6.3.1 and 6.5. */
import { typeName } from '../../../formats/dwarf/type-name';
import { plain, sizeOf, type CType } from '../../../formats/dwarf/types';
import { Refusal } from '../../../shared/refusal';
import {
  bitsIn,
  INT,
  LONG_LONG,
  scalarValue,
  UNSIGNED,
  UNSIGNED_LONG_LONG,
  type Scalar,
  type Value,
} from '../values/value';

export interface Operand {
  readonly type: CType;
  readonly scalar: Scalar;
}

export const truth = (holds: boolean): Value => scalarValue(INT, BigInt(holds));
export const isTrue = ({ scalar }: Operand): boolean => Number(scalar) !== 0;

/** `bits` is less than the type has for a bit-field. */
export function promoted(type: CType, bits: number): CType {
  const bare = plain(type);
  if (bare.kind !== 'integer') return type;
  if (bits < bitsIn(INT)) return INT;
  if (bare.size > INT.size) return bare.signed ? LONG_LONG : UNSIGNED_LONG_LONG;
  return bare.signed ? INT : UNSIGNED;
}

function commonType(left: CType, right: CType): CType {
  const floats = [left, right].filter((type) => plain(type).kind === 'float');
  if (floats.length > 0) return floats.reduce((a, b) => (sizeOf(b) > sizeOf(a) ? b : a));
  return (
    [UNSIGNED_LONG_LONG, LONG_LONG].find((type) => type === left || type === right) ??
    (left === INT && right === INT ? INT : UNSIGNED)
  );
}

function converted({ scalar }: Operand, type: CType): Scalar {
  const bare = plain(type);
  if (bare.kind === 'float') return bare.size === INT.size ? Math.fround(Number(scalar)) : Number(scalar);
  return (bare.kind === 'integer' && bare.signed ? BigInt.asIntN : BigInt.asUintN)(bitsIn(type), BigInt(scalar));
}

const misuse = (operator: string, ...operands: Operand[]): Refusal =>
  new Refusal(`${operator} does not apply to ${operands.map(({ type }) => typeName(type)).join(' and ')}`);

export function unaryResult(operator: string, operand: Operand): Value {
  const { type, scalar } = operand;
  if (operator === '!') return truth(!isTrue(operand));
  if (plain(type).kind === 'pointer' || (operator === '~' && typeof scalar === 'number'))
    throw misuse(operator, operand);
  return scalarValue(type, operator === '-' ? -scalar : operator === '~' ? ~scalar : scalar);
}

export function binaryResult(operator: string, left: Operand, right: Operand): Value {
  const moved = operator === '+' || operator === '-' ? pointerResult(operator, left, right) : undefined;
  if (moved) return moved;
  if (operator === '<<' || operator === '>>') return shifted(operator, left, right);
  const type = commonType(left.type, right.type);
  const [a, b] = [converted(left, type), converted(right, type)];
  const comparison = { '==': a === b, '!=': a !== b, '<': a < b, '<=': a <= b, '>': a > b, '>=': a >= b }[operator];
  if (comparison !== undefined) return truth(comparison);
  const result = typeof a === 'bigint' ? integerResult(operator, a, BigInt(b)) : floatResult(operator, a, Number(b));
  if (result === undefined) throw misuse(operator, left, right);
  return scalarValue(type, result);
}

function floatResult(operator: string, a: number, b: number): number | undefined {
  return { '+': a + b, '-': a - b, '*': a * b, '/': a / b }[operator];
}

function integerResult(operator: string, a: bigint, b: bigint): bigint | undefined {
  if (operator !== '/' && operator !== '%')
    return { '+': a + b, '-': a - b, '*': a * b, '&': a & b, '|': a | b, '^': a ^ b }[operator];
  if (b === 0n) throw new Refusal('division by zero');
  return operator === '/' ? a / b : a % b;
}

function shifted(operator: string, left: Operand, right: Operand): Value {
  const [value, count] = [left.scalar, right.scalar];
  if (typeof value === 'number' || typeof count === 'number') throw misuse(operator, left, right);
  if (count < 0n || count >= bitsIn(left.type))
    throw new Refusal(`a value of type ${typeName(left.type)} cannot be shifted by ${count}`);
  return scalarValue(left.type, operator === '<<' ? value << count : value >> count);
}

function pointerResult(operator: '+' | '-', left: Operand, right: Operand): Value | undefined {
  const [leftStride, rightStride] = [left, right].map(({ type }) => {
    const bare = plain(type);
    return bare.kind === 'pointer' ? BigInt(sizeOf(bare.target) || 1) : undefined;
  });
  if (!leftStride && !rightStride) return undefined;
  const [a, b] = [left.scalar, right.scalar];
  if (typeof a === 'bigint' && typeof b === 'bigint') {
    if (leftStride && !rightStride) return scalarValue(left.type, a + (operator === '+' ? b : -b) * leftStride);
    if (rightStride && !leftStride && operator === '+') return scalarValue(right.type, b + a * rightStride);
    if (leftStride && leftStride === rightStride && operator === '-') return scalarValue(INT, (a - b) / leftStride);
  }
  throw misuse(operator, left, right);
}
