import type { Chip } from '../chips/chip';
import { DOUBLE_BYTES } from '../cpu/data-port';
import { isIllegal } from '../cpu/handlers';
import { Asr } from '../cpu/state-registers';
import { hasOddDouble } from '../fpu/fpu';
import type { Decoded } from '../isa/decode';
import type { FloatInstruction } from '../isa/instructions';

const isPlainAsr = (asr: number): boolean => asr === Asr.y || asr === Asr.accumulator;

export const transfersControl = ({ instruction: { kind } }: Decoded): boolean =>
  kind === 'branch' || kind === 'call' || kind === 'jmpl' || kind === 'rett';

/** What is rare, or can change more than translated code knows about, is left to the interpreter. */
export function isTranslatable(chip: Chip, decoded: Decoded): boolean {
  const { instruction, rd, rs1 } = decoded;
  if (isIllegal(chip, decoded) || instruction.unit === 'coprocessor') return false;
  switch (instruction.kind) {
    case 'alu':
      return instruction.operation !== 'tadd' && instruction.operation !== 'tsub';
    case 'load':
    case 'store':
      if (instruction.register === 'float') return instruction.size < DOUBLE_BYTES || rd % 2 === 0;
      return instruction.register === 'integer' && !instruction.alternate;
    case 'fpop':
      return !instruction.unimplemented && !hasOddDouble(decoded as Decoded<FloatInstruction>);
    case 'read':
    case 'write':
      return instruction.register !== 'asr' || isPlainAsr(instruction.kind === 'read' ? rs1 : rd);
    case 'atomic':
    case 'flush':
      return false;
    default:
      return true;
  }
}
