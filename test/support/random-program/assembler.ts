/** Encodes instructions from the simulator's table straight into words, so that a program needs no compiler. */
import { INSTRUCTIONS, type Instruction } from '../../../src/sim/isa/instructions';
import type { Program } from '../../../src/sim/types';

export const [g0, g1, g2, g3, g4, g5, g6, g7] = [0, 1, 2, 3, 4, 5, 6, 7];
export const [o0, sp, o7, fp, i7] = [8, 14, 15, 30, 31];
export const [l0, l1, l2, l3, l4, l5, l6, l7] = [16, 17, 18, 19, 20, 21, 22, 23];
export const Cond = { never: 0, e: 1, le: 2, always: 8, ne: 9, g: 10, gu: 12 };

/** The second operand is the low 14 bits of the word: a register's number, or one of these. */
export const imm = (value: number) => 0x2000 | (value & 0x1fff);
export const inSpace = (asi: number, rs2 = g0) => (asi << 5) | rs2;

/** Mnemonics that several instructions share take their register: `ld.float`, `st.fsr`, `rd.psr`. */
function keyOf(instruction: Instruction) {
  const shared = 'register' in instruction && instruction.register !== 'integer';
  return shared ? `${instruction.name}.${instruction.register}` : instruction.name;
}
const BY_KEY = new Map(INSTRUCTIONS.map((instruction) => [keyOf(instruction), instruction]));

function lookUp(name: string | Instruction) {
  const instruction = typeof name === 'string' ? BY_KEY.get(name) : name;
  if (!instruction) throw new Error(`No instruction is called ${name}`);
  return instruction;
}

export function encode(name: string | Instruction, rs1: number, operand: number, rd: number) {
  const instruction = lookUp(name);
  const opf = instruction.kind === 'fpop' ? instruction.opf << 5 : 0;
  return (instruction.op << 30) | (rd << 25) | (instruction.code << 19) | (rs1 << 14) | opf | operand;
}

export function encodeShort(name: string, rd: number, field: number) {
  return (rd << 25) | (lookUp(name).code << 22) | (field & 0x3f_ffff);
}

export const NOP = encodeShort('sethi', g0, 0);

export class Label {
  constructor(public address?: number) {}
}

export class Assembler {
  private readonly sections: { address: number; words: (number | (() => number))[] }[] = [];

  get address() {
    const { address, words } = this.sections.at(-1)!;
    return address + 4 * words.length;
  }

  origin(address: number) {
    this.sections.push({ address, words: [] });
  }

  place(label = new Label()) {
    label.address = this.address;
    return label;
  }

  /** The place that many instructions on from the next one. */
  ahead(count: number) {
    return new Label(this.address + 4 * count);
  }

  /** A function is called once every label has its address. */
  word(word: number | (() => number)) {
    this.sections.at(-1)!.words.push(word);
  }

  op(name: string | Instruction, rs1: number, operand: number, rd: number) {
    this.word(encode(name, rs1, operand, rd));
  }

  nop(count = 1) {
    while (count-- > 0) this.word(NOP);
  }

  mov(operand: number, rd: number) {
    this.op('or', g0, operand, rd);
  }

  set(value: number | Label, rd: number) {
    if (typeof value === 'number' && value >= -0x1000 && value < 0x1000) return this.mov(imm(value), rd);
    const resolve = () => (value instanceof Label ? value.address! : value);
    this.word(() => encodeShort('sethi', rd, resolve() >>> 10));
    this.word(() => encode('or', rd, imm(resolve() & 0x3ff), rd));
  }

  read(register: string, rd: number) {
    this.op(`rd.${register}`, 0, 0, rd);
  }

  /** With the three instructions that V8 lets the write take. */
  write(register: string, rs1: number, operand = g0) {
    this.op(`wr.${register}`, rs1, operand, 0);
    this.nop(3);
  }

  branch(condition: number, target: Label, { annul = false, name = 'b' } = {}) {
    const from = this.address;
    this.word(() => encodeShort(name, (annul ? 16 : 0) | condition, (target.address! - from) >> 2));
  }

  call(target: Label) {
    const from = this.address;
    this.word(() => (lookUp('call').op << 30) | ((target.address! - from) >>> 2));
  }

  trap(number: number) {
    this.op('t', g0, imm(number), Cond.always);
  }

  link(entry: number): Program {
    const segments = this.sections.map(({ address, words }) => {
      const data = Buffer.alloc(4 * words.length);
      words.forEach((word, index) => data.writeInt32BE((typeof word === 'number' ? word : word()) | 0, 4 * index));
      return { address, data };
    });
    segments.sort((a, b) => a.address - b.address);
    segments.slice(1).forEach(({ address }, index) => {
      const before = segments[index];
      if (before.address + before.data.length > address) throw new Error(`Sections overlap at ${address.toString(16)}`);
    });
    return { entry, segments };
  }
}
