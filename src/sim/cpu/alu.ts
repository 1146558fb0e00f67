import { Icc } from '../isa/conditions';
import type { Decoded } from '../isa/decode';
import type { AluInstruction, AluOperation } from '../isa/instructions';
import type { Handler } from './handlers';
import type { ProcessorState } from './state';
import { COMPLETED, Trap } from './traps';

const TWO_TO_THE_32 = 2 ** 32;
const INT_MAX = 0x7fffffff;
const INT_MIN = -0x80000000;
const TAG_BITS = 3;
/** UMAC and SMAC accumulate in 40 bits: %asr18 and this much of %y. */
export const ACCUMULATOR_TOP = 0xff;

const signAndZero = (result: number): number => (result < 0 ? Icc.N : result === 0 ? Icc.Z : 0);

export function additionIcc(a: number, b: number, sum: number): number {
  const overflow = (a ^ sum) & (b ^ sum);
  const carry = (a & b) | ((a | b) & ~sum);
  return signAndZero(sum) | (overflow < 0 ? Icc.V : 0) | (carry < 0 ? Icc.C : 0);
}

export function subtractionIcc(a: number, b: number, difference: number): number {
  const overflow = (a ^ b) & (a ^ difference);
  const borrow = (~a & b) | (~(a ^ b) & difference);
  return signAndZero(difference) | (overflow < 0 ? Icc.V : 0) | (borrow < 0 ? Icc.C : 0);
}

/** The upper word of a product, in 16-bit halves, since a double cannot hold all of it. */
function unsignedHigh(a: number, b: number): number {
  const [aHigh, aLow, bHigh, bLow] = [a >>> 16, a & 0xffff, b >>> 16, b & 0xffff];
  const middle = aHigh * bLow + aLow * bHigh + ((aLow * bLow) >>> 16);
  return (aHigh * bHigh + Math.floor(middle / 0x10000)) | 0;
}

/** The exact quotient of Y:a. Doubles do while the dividend is a sign- or zero-extended word, as it mostly is. */
function quotient(high: number, low: number, divisor: number): number {
  if (high === 0 || high === -1) return Math.trunc((high * TWO_TO_THE_32 + (low >>> 0)) / divisor);
  return Number(((BigInt(high) << 32n) + BigInt(low >>> 0)) / BigInt(divisor));
}

function accumulate(state: ProcessorState, product: number): number {
  const sum = (state.y & ACCUMULATOR_TOP) * TWO_TO_THE_32 + (state.asr18 >>> 0) + product;
  state.y = Math.floor(sum / TWO_TO_THE_32) & ACCUMULATOR_TOP;
  return (state.asr18 = sum | 0);
}

const unsignedQuotient = (a: number, b: number, { y }: ProcessorState): number => quotient(y >>> 0, a, b >>> 0);
const signedQuotient = (a: number, b: number, { y }: ProcessorState): number => quotient(y, a, b);
const carryIn = ({ icc }: ProcessorState): number => icc & Icc.C;
const tagOverflow = (a: number, b: number): number => ((a | b) & TAG_BITS ? Icc.V : 0);

interface Operation {
  /** May change %y, but not icc. */
  readonly result: (a: number, b: number, state: ProcessorState) => number;
  /** By default N and Z follow the result, and V and C are clear. */
  readonly icc?: (a: number, b: number, result: number, state: ProcessorState) => number;
}

const OPERATIONS: Record<Exclude<AluOperation, 'muls'>, Operation> = {
  add: { result: (a, b) => (a + b) | 0, icc: additionIcc },
  addx: { result: (a, b, state) => (a + b + carryIn(state)) | 0, icc: additionIcc },
  tadd: { result: (a, b) => (a + b) | 0, icc: (a, b, sum) => additionIcc(a, b, sum) | tagOverflow(a, b) },
  sub: { result: (a, b) => (a - b) | 0, icc: subtractionIcc },
  subx: { result: (a, b, state) => (a - b - carryIn(state)) | 0, icc: subtractionIcc },
  tsub: { result: (a, b) => (a - b) | 0, icc: (a, b, result) => subtractionIcc(a, b, result) | tagOverflow(a, b) },
  and: { result: (a, b) => a & b },
  andn: { result: (a, b) => a & ~b },
  or: { result: (a, b) => a | b },
  orn: { result: (a, b) => a | ~b },
  xor: { result: (a, b) => a ^ b },
  xnor: { result: (a, b) => ~(a ^ b) },
  sll: { result: (a, b) => a << b },
  srl: { result: (a, b) => (a >>> b) | 0 },
  sra: { result: (a, b) => a >> b },
  umul: {
    result(a, b, state) {
      state.y = unsignedHigh(a, b);
      return Math.imul(a, b);
    },
  },
  smul: {
    result(a, b, state) {
      state.y = (unsignedHigh(a, b) - (a < 0 ? b : 0) - (b < 0 ? a : 0)) | 0;
      return Math.imul(a, b);
    },
  },
  udiv: {
    result: (a, b, state) => Math.min(unsignedQuotient(a, b, state), TWO_TO_THE_32 - 1) | 0,
    icc: (a, b, result, state) => signAndZero(result) | (unsignedQuotient(a, b, state) === result >>> 0 ? 0 : Icc.V),
  },
  sdiv: {
    result: (a, b, state) => Math.max(INT_MIN, Math.min(signedQuotient(a, b, state), INT_MAX)) | 0,
    icc: (a, b, result, state) => signAndZero(result) | (signedQuotient(a, b, state) === result ? 0 : Icc.V),
  },
  umac: { result: (a, b, state) => accumulate(state, (a & 0xffff) * (b & 0xffff)) },
  smac: { result: (a, b, state) => accumulate(state, ((a << 16) >> 16) * ((b << 16) >> 16)) },
};

const multiplyStep: Handler = (cpu, decoded) => {
  const { state } = cpu;
  const multiplier = cpu.read(decoded.rs1);
  const isLess = ((state.icc & Icc.N) !== 0) !== ((state.icc & Icc.V) !== 0);
  const a = (multiplier >>> 1) | (isLess ? INT_MIN : 0);
  const b = state.y & 1 ? cpu.operand(decoded) : 0;
  const sum = (a + b) | 0;
  state.y = (state.y >>> 1) | (multiplier << 31);
  state.icc = additionIcc(a, b, sum);
  cpu.write(decoded.rd, sum);
  return COMPLETED;
};

export function aluHandler({ operation, setsIcc, trapsOnOverflow }: AluInstruction): Handler {
  if (operation === 'muls') return multiplyStep;
  const { result: compute, icc: computeIcc } = OPERATIONS[operation];
  const divides = operation === 'udiv' || operation === 'sdiv';
  return (cpu, decoded: Decoded) => {
    const { state } = cpu;
    const a = cpu.read(decoded.rs1);
    const b = cpu.operand(decoded);
    if (divides && b === 0) return Trap.divide_exception;
    const result = compute(a, b, state);
    if (setsIcc) {
      const icc = computeIcc ? computeIcc(a, b, result, state) : signAndZero(result);
      if (trapsOnOverflow && icc & Icc.V) return Trap.tag_overflow;
      state.icc = icc;
    }
    cpu.write(decoded.rd, result);
    return COMPLETED;
  };
}
