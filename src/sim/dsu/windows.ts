/** The parts of the DSU's address space (manual, table 8-3). Offsets are in bytes from the start of each. */
import { PAGE_BYTES } from '../arena';
import { merge, WORD_BYTES } from '../bits';
import type { Processor } from '../cpu/processor';
import { floatIndex, FLOATS, GLOBALS, REGISTER_WORDS } from '../cpu/register-file';
import { psrOf, Tbr, WIM_MASK } from '../cpu/state';
import { readAsr, writeAsr, writePsr } from '../cpu/state-registers';
import type { RegisterSet } from '../devices/declaration';
import type { Cache } from '../memory/cache';
import type { ControlRegisters } from './control-registers';
import { CODE_ADDRESS, CONTROL_BLOCK, PROCESSOR_BLOCK } from './registers';
import type { TraceBuffer } from './trace-buffer';

export interface Window {
  /** Whether anything is at this offset. */
  holds(offset: number): boolean;
  /** Reading never has an effect. */
  read(offset: number): number;
  write(offset: number, word: number): void;
}

const RUNNING_PC_OFFSET = 0xc;

function namesByOffset<R extends RegisterSet>(registers: R): Map<number, keyof R & string> {
  return new Map(Object.entries(registers).map(([name, { offset }]) => [offset, name]));
}

export function controlWindow(registers: ControlRegisters, runningPc?: () => number): Window {
  const names = namesByOffset(CONTROL_BLOCK.registers);
  return {
    holds: (offset) => names.has(offset) || (offset === RUNNING_PC_OFFSET && runningPc !== undefined),
    read(offset) {
      const name = names.get(offset);
      return name ? registers.peek(name) : (runningPc?.() ?? 0);
    },
    write(offset, word) {
      const name = names.get(offset);
      if (name) registers.write(name, word);
    },
  };
}

export const traceWindow = ({ state }: TraceBuffer): Window => ({
  holds: (offset) => offset < state.words.byteLength,
  read: (offset) => state.words[offset / WORD_BYTES],
  write: (offset, word) => void (state.words[offset / WORD_BYTES] = word),
});

/** A read goes past the EDAC, so it neither corrects nor counts. A write makes check bits as the processor's would. */
export function registerFileWindow({ registers }: Processor): Window {
  const indexOf = (offset: number): number => {
    const index = offset / WORD_BYTES;
    return index >= FLOATS && index < GLOBALS ? floatIndex(index - FLOATS) : index;
  };
  return {
    holds: (offset) => offset < REGISTER_WORDS * WORD_BYTES,
    read: (offset) => registers.words[indexOf(offset)],
    write(offset, word) {
      // %g0 can be washed, but stays 0.
      if (indexOf(offset) === GLOBALS) registers.mark(GLOBALS, 0);
      else registers.write(indexOf(offset), word);
    },
  };
}

export function specialRegisterWindow(cpu: Processor, trapRegister: () => number): Window {
  const { state, fpu } = cpu;
  const names = namesByOffset(PROCESSOR_BLOCK.registers);
  const codeAddress = (word: number): number => (word & CODE_ADDRESS.mask) >>> 0;
  const others: Record<string, { read(): number; write(word: number): void } | undefined> = {
    PSR: { read: () => psrOf(state), write: (word) => writePsr(cpu, word) },
    WIM: { read: () => state.wim, write: (word) => (state.wim = word & WIM_MASK) },
    TBR: { read: () => state.tbr, write: (word) => (state.tbr = merge(state.tbr, word, Tbr.TBA.mask)) },
    PC: { read: () => state.pc, write: (word) => (state.pc = codeAddress(word)) },
    NPC: { read: () => state.npc, write: (word) => (state.npc = codeAddress(word)) },
    FSR: { read: () => fpu.fsr, write: (word) => fpu.load(word) },
    DTR: { read: trapRegister, write: () => {} },
  };
  // The rest are ancillary registers, %y among them, each at four times its number.
  const otherAt = (offset: number): (typeof others)[string] => others[names.get(offset) ?? ''];
  return {
    holds: (offset) => names.has(offset),
    read: (offset) => otherAt(offset)?.read() ?? readAsr(cpu, offset / WORD_BYTES),
    write(offset, word) {
      const other = otherAt(offset);
      if (other) other.write(word);
      else writeAsr(cpu, offset / WORD_BYTES, word);
    },
  };
}

/** The ways follow each other, and a tag repeats for each word of its line. */
export const cacheWindow = (cache: Cache, part: 'tags' | 'data'): Window => ({
  holds: (offset) => offset < cache.layout.ways * PAGE_BYTES,
  read: (offset) => (part === 'tags' ? cache.readTag(offset) : cache.readData(offset)),
  write: (offset, word) => (part === 'tags' ? cache.writeTag(offset, word) : cache.writeData(offset, word)),
});
