/** FPops, FP loads and stores, and FSR. */
import { INSTRUCTIONS, type FloatInstruction } from '../../../src/sim/isa/instructions';
import { DOUBLE, SINGLE, edgyFloat, edgyInteger, edgyPartner } from '../float-patterns';
import type { Random } from '../random';
import { g0, g4, g5, imm } from './assembler';
import { dataOffset } from './integer-snippets';
import { CHECKSUM, DATA, DATA_POINTER, SCRATCH } from './layout';
import { qemuComputesWrongly } from './qemu-faults';
import { repeated, type Menu, type Writer } from './writer';

const FPOPS = INSTRUCTIONS.filter((instruction) => instruction.kind === 'fpop');
const IMPLEMENTED = FPOPS.filter(({ unimplemented }) => !unimplemented);
const UNIMPLEMENTED = FPOPS.filter(({ unimplemented }) => unimplemented);
const TRANSFERS = INSTRUCTIONS.filter((instruction) => 'size' in instruction).filter(
  ({ register }) => register === 'float',
);
const Fsr = { RD: 0xc000_0000, TEM: 0x0f80_0000, fcc: 0xc00, aexc: 0x3e0, cexc: 0x1f };
/** NVM and DZM. Of the other traps, QEMU adds inexact to cexc and misses an exact underflow. */
const PORTABLE_TEM = 0x0900_0000;
const AT_SCRATCH = imm(SCRATCH - DATA);

function floatRegister({ random, plan }: Writer, isDouble: boolean) {
  const register = random.below(random.chance(0.8) ? 8 : 32);
  // V8 only recommends a trap for an odd pair.
  return isDouble && (plan.portable || random.chance(0.99)) ? register & ~1 : register;
}

function registersFor(writer: Writer, instruction: FloatInstruction) {
  const pick = (format?: string) => (format ? floatRegister(writer, format === 'd') : 0);
  return [pick(instruction.rs1), pick(instruction.rs2), pick(instruction.rd)] as const;
}

const anyOf = (instructions: FloatInstruction[]) => (writer: Writer) => {
  const instruction = writer.random.pick(instructions);
  writer.code.op(instruction, ...registersFor(writer, instruction));
};

function transfer(writer: Writer) {
  const instruction = writer.random.pick(TRANSFERS);
  let offset = dataOffset(writer, instruction.size);
  // QEMU lets a double through on a word boundary, as SPARC V9 may.
  if (writer.plan.portable && offset % instruction.size === 4) offset -= 4;
  writer.code.op(instruction, DATA_POINTER, imm(offset), floatRegister(writer, instruction.size === 8));
}

function loadConstant({ code }: Writer, format: string, bits: bigint, register: number) {
  code.set(Number(format === 'd' ? bits >> 32n : bits), g4);
  code.set(Number(BigInt.asUintN(32, bits)), g5);
  code.op('std', DATA_POINTER, AT_SCRATCH, g4);
  code.op(format === 'd' ? 'ldd.float' : 'ld.float', DATA_POINTER, AT_SCRATCH, register);
}

function operandsFor(random: Random, { rs2 }: FloatInstruction) {
  if (rs2 === 'i') return [0n, BigInt(edgyInteger(random))];
  const format = rs2 === 'd' ? DOUBLE : SINGLE;
  const ordinary = () => edgyFloat(random, format, format.bias + random.between(-4, 30));
  if (random.chance(0.4)) return [ordinary(), ordinary()];
  const a = edgyFloat(random, format);
  return [a, edgyPartner(random, format, a)];
}

function setFsr(writer: Writer, value: number) {
  writer.poke(SCRATCH, value);
  writer.code.op('ld.fsr', g5, g0, 0);
  if (writer.plan.portable) writer.code.nop(3);
  if (writer.random.chance(0.8)) writer.hop();
}

function foldFsr(writer: Writer) {
  writer.code.op('st.fsr', DATA_POINTER, AT_SCRATCH, 0);
  writer.code.op('ld', DATA_POINTER, AT_SCRATCH, g4);
  writer.fold(g4);
}

function chosenOperands(writer: Writer) {
  const { random, code, plan } = writer;
  const instruction = random.pick(IMPLEMENTED);
  const [rs1, rs2, rd] = registersFor(writer, instruction);
  const [a, b] = operandsFor(random, instruction);
  if (plan.portable && qemuComputesWrongly(instruction.name, rs1 === rs2 ? b : a, b, Boolean(instruction.rs1))) return;
  if (instruction.rs1) loadConstant(writer, instruction.rs1, a, rs1);
  loadConstant(writer, instruction.rs2!, b, rs2);
  if (!plan.portable) {
    code.op(instruction, rs1, rs2, rd);
    if (random.chance(0.5)) foldFsr(writer);
    return;
  }
  // QEMU writes a double result even when the operation traps.
  const withTraps = instruction.rd !== 'd' && random.chance(0.3);
  if (withTraps) setFsr(writer, PORTABLE_TEM);
  code.op(instruction, rs1, rs2, rd);
  code.op('std.float', DATA_POINTER, AT_SCRATCH, rd & ~1);
  code.op('ldd', DATA_POINTER, AT_SCRATCH, g4);
  writer.observe();
  if (withTraps) setFsr(writer, 0);
}

/** Whole numbers give runs of exact results, in which FSR must notice the first inexact one. */
function exactArithmetic(writer: Writer) {
  const { random, code, plan } = writer;
  if (plan.portable) return;
  setFsr(writer, 0);
  const format = random.pick(['s', 'd']);
  const registers = [0, 2, 4];
  for (const register of registers) {
    code.op('srl', CHECKSUM, imm(random.below(24)), g4);
    code.op('and', g4, imm(random.pick([3, 3, 7, 0xff, -1])), g4);
    code.op('st', DATA_POINTER, AT_SCRATCH, g4);
    code.op('ld.float', DATA_POINTER, AT_SCRATCH, register);
    code.op(`fito${format}`, 0, register, register);
  }
  const ofFormat = IMPLEMENTED.filter(({ rs2 }) => rs2 === format);
  for (let count = random.between(1, 3); count > 0; count--) {
    code.op(random.pick(ofFormat), random.pick(registers), random.pick(registers), random.pick(registers));
  }
  foldFsr(writer);
}

function loadFsr(writer: Writer) {
  const { random, plan } = writer;
  let fields = Fsr.fcc | Fsr.aexc | Fsr.cexc;
  if (random.chance(0.6)) fields |= Fsr.RD;
  if (!plan.portable && random.chance(0.3)) fields |= random.pick([Fsr.TEM, Fsr.TEM, ~0]);
  setFsr(writer, random.chance(0.2) ? 0 : random.word() & fields);
}

function unimplemented(writer: Writer) {
  // QEMU clears cexc, which V8 keeps, so a move clears it first.
  if (writer.plan.portable) writer.code.op('fmovs', 0, 0, 0);
  anyOf(UNIMPLEMENTED)(writer);
}

export const PORTABLE_FLOAT_SINGLES: Menu = [[2, transfer]];

/** These work on whatever the registers hold, so nothing can steer them round QEMU's faults. */
export const CHIP_FLOAT_SINGLES: Menu = [
  [6, anyOf(IMPLEMENTED)],
  [0.1, anyOf(UNIMPLEMENTED)],
  [0.4, (writer) => writer.code.op('st.fsr', DATA_POINTER, imm(dataOffset(writer, 4)), 0)],
];

export const FLOAT_SNIPPETS: Menu = [
  [6, chosenOperands],
  [1.5, loadFsr],
  [2, exactArithmetic],
  [0.4, repeated(4, unimplemented)],
  [0.1, ({ code }) => code.op('std.fq', DATA_POINTER, g0, 0)],
];
