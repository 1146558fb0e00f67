import { DOUBLE_BYTES } from '../cpu/data-port';
import { storedWord } from '../cpu/load-store';
import type { Processor } from '../cpu/processor';
import { floatIndex } from '../cpu/register-file';
import { psrOf } from '../cpu/state';
import { Register } from '../isa/decode';
import type { Decoded } from '../isa/decode';

const SIGN_SHIFT = 31;

export interface BusWrite {
  readonly address: number;
  readonly word: number;
}

/** What each trace entry of an instruction that has just completed holds (manual, section 8.2). */
export function tracedResults(cpu: Processor, decoded: Decoded, lastWrite: BusWrite): number[] {
  const { instruction, rd } = decoded;
  const integer = (register: number): number => (register === Register.g0 ? cpu.discardedResult : cpu.read(register));
  const float = (register: number): number => cpu.registers.words[floatIndex(register)];
  switch (instruction.kind) {
    case 'store': {
      const sources = instruction.size === DOUBLE_BYTES ? [rd, rd + 1] : [rd];
      return [cpu.address(decoded), ...sources.map((source) => storedWord(cpu, instruction, source))];
    }
    case 'atomic':
      // The load may have overwritten the registers that held the address and the data.
      return [integer(rd), lastWrite.address, lastWrite.word];
    case 'load':
      if (instruction.size === DOUBLE_BYTES) return [cpu.data.first, cpu.data.second];
      return [instruction.register === 'integer' ? integer(rd) : cpu.data.first];
    case 'fpop':
      if (!instruction.rd) return [0];
      return instruction.rd === 'd' ? [float(rd), float(rd + 1)] : [float(rd)];
    case 'alu': {
      const { operation } = instruction;
      const result = integer(rd);
      if (operation === 'umul' || operation === 'smul') return [cpu.state.y, result];
      if (operation === 'sdiv') return [result >> SIGN_SHIFT, result];
      return operation === 'udiv' ? [0, result] : [result];
    }
    case 'call':
      return [integer(Register.o7)];
    case 'rett':
      return [cpu.target];
    case 'write':
      // A write to PSR may have left the window that held its operands.
      return [instruction.register === 'psr' ? psrOf(cpu.state) : cpu.read(decoded.rs1) ^ cpu.operand(decoded)];
    case 'sethi':
    case 'jmpl':
    case 'save':
    case 'restore':
    case 'read':
      return [integer(rd)];
    default:
      return [0];
  }
}
