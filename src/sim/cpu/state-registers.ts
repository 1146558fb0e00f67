import { merge } from '../bits';
import type { Chip } from '../chips/chip';
import type { Decoded } from '../isa/decode';
import type { StateInstruction } from '../isa/instructions';
import type { Handler } from './handlers';
import type { Processor } from './processor';
import { NO_TRAP, Psr, psrOf, Tbr, WIM_MASK, WINDOWS, writableControl } from './state';
import { COMPLETED, Trap } from './traps';
import { WATCH_ADDRESS_BITS } from './watchpoints';

export const Asr = { y: 0, stbar: 15, edacControl: 16, edacFlips: 17, accumulator: 18, firstWatch: 24 } as const;

function hasAsr(chip: Chip, asr: number): boolean {
  if (asr === Asr.edacControl || asr === Asr.edacFlips) return chip.hasRegisterEdac;
  return asr === Asr.y || asr === Asr.accumulator || asr >= Asr.firstWatch;
}

export function namesMissingAsr(chip: Chip, { instruction, rd, rs1 }: Decoded<StateInstruction>): boolean {
  if (instruction.register !== 'asr') return false;
  if (instruction.kind === 'write') return !hasAsr(chip, rd);
  return chip.assumed.unknownAsrTraps && !hasAsr(chip, rs1) && !(rs1 === Asr.stbar && rd === 0);
}

export function readAsr({ state, registers, chip }: Processor, asr: number): number {
  if (!hasAsr(chip, asr) || asr === Asr.y) return state.y;
  if (asr >= Asr.firstWatch) return state.watch[asr - Asr.firstWatch];
  if (asr === Asr.accumulator) return state.asr18;
  return asr === Asr.edacControl ? registers.asr16 : registers.asr17;
}

export function writeAsr(cpu: Processor, asr: number, value: number): void {
  const { state, registers } = cpu;
  if (asr === Asr.y) state.y = value;
  else if (asr === Asr.accumulator) state.asr18 = value;
  else if (asr === Asr.edacControl) registers.writeAsr16(value);
  else if (asr === Asr.edacFlips) registers.asr17 = value;
  else {
    state.watch[asr - Asr.firstWatch] = asr % 2 === 0 ? value & WATCH_ADDRESS_BITS : value;
    cpu.reviewWatchpoints();
  }
}

export const namesMissingWindow = (psr: number): boolean => Psr.CWP.get(psr) >= WINDOWS;

export function writePsr({ state, chip }: Processor, psr: number): void {
  state.control = merge(state.control, psr, writableControl(chip));
  state.icc = Psr.ICC.get(psr);
  state.cwp = Psr.CWP.get(psr) % WINDOWS;
  if (Psr.ET.isSet(psr)) state.handledTrap = NO_TRAP;
}

export function readHandler({ register }: StateInstruction): Handler {
  return (cpu, { rs1, rd }) => {
    const { state } = cpu;
    cpu.write(rd, register === 'asr' ? readAsr(cpu, rs1) : register === 'psr' ? psrOf(state) : state[register]);
    return COMPLETED;
  };
}

/** V8 lets these take effect up to three instructions late. Here they act at once. */
export function writeHandler({ register }: StateInstruction): Handler {
  return (cpu, decoded) => {
    const { state } = cpu;
    const value = cpu.read(decoded.rs1) ^ cpu.operand(decoded);
    if (register === 'asr') writeAsr(cpu, decoded.rd, value);
    else if (register === 'wim') state.wim = value & WIM_MASK;
    else if (register === 'tbr') state.tbr = merge(state.tbr, value, Tbr.TBA.mask);
    else if (namesMissingWindow(value)) return Trap.illegal_instruction;
    else writePsr(cpu, value);
    return COMPLETED;
  };
}
