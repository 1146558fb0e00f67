import { highestBit, merge } from '../bits';
import { floatIndex } from '../cpu/register-file';
import type { RegisterFile } from '../cpu/register-file';
import { COMPLETED, Trap } from '../cpu/traps';
import type { Outcome } from '../cpu/traps';
import type { Decoded } from '../isa/decode';
import type { FloatInstruction } from '../isa/instructions';
import type { Stateful } from '../stateful';
import { Exception, FP_ARITHMETIC } from './arithmetic';
import type { FpOperands, FpResult } from './arithmetic';
import { FloatTrap, Fsr } from './fsr';

const SIGN = 1 << 31;
const WRITABLE = Object.values(Fsr).reduce((mask, field) => (field.access === 'rw' ? mask | field.mask : mask), 0);

type Operation = (operands: FpOperands) => FpResult;
const move =
  (change: (bits: number) => number): Operation =>
  ({ bHigh }) => ({ high: change(bHigh), low: 0, exceptions: 0 });

export const FP_OPERATIONS: Record<string, Operation> = {
  ...FP_ARITHMETIC,
  fmovs: move((bits) => bits),
  fnegs: move((bits) => bits ^ SIGN),
  fabss: move((bits) => bits & ~SIGN),
};

export const hasOddDouble = ({ instruction, rs1, rs2, rd }: Decoded<FloatInstruction>): boolean =>
  (instruction.rs1 === 'd' && rs1 % 2 !== 0) ||
  (instruction.rs2 === 'd' && rs2 % 2 !== 0) ||
  (instruction.rd === 'd' && rd % 2 !== 0);

/** The integer unit waits for each operation, so every FP trap is precise and the queue is always empty. */
export class Fpu implements Stateful {
  fsr = 0;

  constructor(private readonly registers: RegisterFile) {}

  get fcc(): number {
    return Fsr.FCC.get(this.fsr);
  }

  load(fsr: number): void {
    this.fsr = merge(this.fsr, fsr, WRITABLE);
  }

  /** STFSR clears the cause of the last trap. */
  stored(): void {
    this.fsr &= ~Fsr.FTT.mask;
  }

  raise(cause: number): Outcome {
    this.fsr = Fsr.FTT.with(this.fsr, cause) | 0;
    return Trap.fp_exception;
  }

  execute(decoded: Decoded<FloatInstruction>): Outcome {
    const { instruction, rs1, rs2, rd } = decoded;
    if (instruction.unimplemented) return this.raise(FloatTrap.unimplemented);
    if (hasOddDouble(decoded)) return this.raise(FloatTrap.invalidRegister);
    const { registers, fsr } = this;
    const { words } = registers;
    const { high, low, exceptions } = FP_OPERATIONS[instruction.name]({
      aHigh: words[floatIndex(rs1)],
      aLow: words[floatIndex(rs1 | 1)],
      bHigh: words[floatIndex(rs2)],
      bLow: words[floatIndex(rs2 | 1)],
      rounding: Fsr.RD.get(fsr),
      trapOnUnderflow: (Fsr.TEM.get(fsr) & Exception.underflow) !== 0,
    });

    const trapping = exceptions & Fsr.TEM.get(fsr);
    if (trapping !== 0) {
      // A trap reports one exception: overflow or underflow before inexact.
      this.fsr = Fsr.CEXC.with(fsr, 1 << highestBit(trapping));
      return this.raise(FloatTrap.ieee754);
    }
    this.completed(exceptions);
    if (!instruction.rd) this.fsr = Fsr.FCC.with(this.fsr, high) | 0;
    else registers.write(floatIndex(rd), high);
    if (instruction.rd === 'd') registers.write(floatIndex(rd + 1), low);
    return COMPLETED;
  }

  completed(exceptions: number): void {
    this.fsr = (this.fsr & ~(Fsr.FTT.mask | Fsr.CEXC.mask)) | exceptions | (exceptions << Fsr.AEXC.bit);
  }

  reset(): void {
    this.fsr = 0;
  }

  save(): unknown {
    return this.fsr;
  }

  restore(saved: unknown): void {
    this.fsr = saved as number;
  }
}
