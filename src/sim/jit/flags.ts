/** N, Z, V and C as WebAssembly, for where a comparison will not do. Operands are evaluated more than once. */
import { Icc } from '../isa/conditions';
import { i32, select } from './wasm/code';
import type { Code } from './wasm/code';

const topBit = (value: Code, flag: number): Code => i32.and(i32.shrS(value, 31), flag);
const not = (value: Code): Code => i32.xor(value, -1);

function pack(result: Code, overflow: Code, carry: Code): Code {
  const signAndZero = i32.or(topBit(result, Icc.N), select(result, 0, Icc.Z));
  return i32.or(signAndZero, i32.or(topBit(overflow, Icc.V), topBit(carry, Icc.C)));
}

export const additionFlags = (a: Code, b: Code, sum: Code): Code =>
  pack(sum, i32.and(i32.xor(a, sum), i32.xor(b, sum)), i32.or(i32.and(a, b), i32.and(i32.or(a, b), not(sum))));

export const subtractionFlags = (a: Code, b: Code, result: Code): Code =>
  pack(
    result,
    i32.and(i32.xor(a, b), i32.xor(a, result)),
    i32.or(i32.and(not(a), b), i32.and(not(i32.xor(a, b)), result)),
  );
