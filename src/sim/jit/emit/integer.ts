/** Mirrors cpu/alu.ts. */
import { ACCUMULATOR_TOP } from '../../cpu/alu';
import { Condition } from '../../isa/conditions';
import type { Decoded } from '../../isa/decode';
import type { AluInstruction, AluOperation } from '../../isa/instructions';
import { get, IccKind, set } from '../contract';
import { additionFlags, subtractionFlags } from '../flags';
import { either, i32, i64, rarely, select, Type } from '../wasm/code';
import type { Code } from '../wasm/code';
import { iccHolds, setIcc, setLogicalIcc } from './condition-codes';
import type { Path } from './path';

/** Returns the result. It may emit code first, but leaves icc alone. */
type Operation = (path: Path, a: Code, b: Code) => Code;

const plain =
  (compute: (a: Code, b: Code) => Code): Operation =>
  (_, a, b) =>
    compute(a, b);

const highWord = (value: Code): Code => i32.wrap(i64.shrU(value, 32));
const joinWords = (high: Code, low: Code): Code => i64.or(i64.shl(i64.extendU(high), 32), i64.extendU(low));

const multiply =
  (extend: (value: Code) => Code): Operation =>
  (path, a, b) => {
    path.emit(set('y', highWord(i64.mul(extend(a), extend(b)))));
    return i32.mul(a, b);
  };

/** Division by zero and quotients that overflow are left to the interpreter. */
const divide =
  (isSigned: boolean): Operation =>
  (path, a, b) => {
    const [quotient, wide] = [path.fn.scratch('quotient'), path.fn.scratch('quotient', Type.i64)];
    const [extend, narrowDivide, wideDivide] = isSigned
      ? [i64.extendS, i32.divS, i64.divS]
      : [i64.extendU, i32.divU, i64.divU];
    // A divisor of -1 is refused with 0, because it is the one that can make the host's division trap.
    path.bailOutIf(isSigned ? i32.leU(i32.add(b, 1), 1) : i32.eqz(b));
    const long = [
      quotient.set(i32.wrap(wide.tee(wideDivide(joinWords(get('y'), a), extend(b))))),
      rarely(i64.ne(wide.get, extend(quotient.get)), path.bailOut()),
    ];
    const isLong = i32.ne(get('y'), isSigned ? i32.shrS(a, 31) : 0);
    path.emit(either(isLong, long, quotient.set(narrowDivide(a, b)), Type.none, true));
    return quotient.get;
  };

const accumulate =
  (half: (value: Code) => Code): Operation =>
  (path, a, b) => {
    const sum = path.fn.scratch('sum', Type.i64);
    const product = i64.mul(i64.extendS(half(a)), i64.extendS(half(b)));
    path.emit(
      sum.set(i64.add(joinWords(get('y'), get('asr18')), product)),
      set('y', i32.and(highWord(sum.get), ACCUMULATOR_TOP)),
      set('asr18', i32.wrap(sum.get)),
    );
    return i32.wrap(sum.get);
  };

const OPERATIONS: Partial<Record<AluOperation, Operation>> = {
  add: plain(i32.add),
  sub: plain(i32.sub),
  addx: (path, a, b) => i32.add(i32.add(a, b), iccHolds(path, Condition.cs)),
  subx: (path, a, b) => i32.sub(i32.sub(a, b), iccHolds(path, Condition.cs)),
  and: plain(i32.and),
  andn: (_, a, b) => i32.and(a, i32.xor(b, -1)),
  or: plain(i32.or),
  orn: (_, a, b) => i32.or(a, i32.xor(b, -1)),
  xor: plain(i32.xor),
  xnor: (_, a, b) => i32.xor(a, i32.xor(b, -1)),
  sll: plain(i32.shl),
  srl: plain(i32.shrU),
  sra: plain(i32.shrS),
  umul: multiply(i64.extendU),
  smul: multiply(i64.extendS),
  udiv: divide(false),
  sdiv: divide(true),
  umac: accumulate((value) => i32.and(value, 0xffff)),
  smac: accumulate(i32.extend16),
};

function multiplyStep(path: Path, decoded: Decoded): void {
  const [multiplier, operand] = [path.read(decoded.rs1), path.operand(decoded)];
  const shiftIn = (bit: Code, value: Code): Code => i32.or(i32.shl(bit, 31), i32.shrU(value, 1));
  const a = shiftIn(iccHolds(path, Condition.l), multiplier);
  setIcc(path, IccKind.addition, a, select(i32.and(get('y'), 1), operand, 0));
  path.emit(set('y', shiftIn(multiplier, get('y'))));
  path.write(decoded.rd, i32.add(path.fn.iccA.get, path.fn.iccB.get));
}

export function emitAlu(path: Path, decoded: Decoded<AluInstruction>): void {
  const { operation, setsIcc } = decoded.instruction;
  if (operation === 'muls') return multiplyStep(path, decoded);
  const [a, b] = [path.read(decoded.rs1), path.operand(decoded)];
  const value = OPERATIONS[operation]!(path, a, b);
  if (!setsIcc) return path.write(decoded.rd, value);

  const result = path.fn.scratch('result');
  path.emit(result.set(value));
  if (operation === 'add') setIcc(path, IccKind.addition, a, b);
  else if (operation === 'sub') setIcc(path, IccKind.subtraction, a, b);
  else if (operation === 'addx') setIcc(path, IccKind.explicit, additionFlags(a, b, result.get));
  else if (operation === 'subx') setIcc(path, IccKind.explicit, subtractionFlags(a, b, result.get));
  else setLogicalIcc(path, result.get);
  path.write(decoded.rd, result.get);
}
