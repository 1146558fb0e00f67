/** Arithmetic, loads and stores, state registers, and the instructions that only trap. */
import { INSTRUCTIONS, type Instruction, type MemoryInstruction } from '../../../src/sim/isa/instructions';
import { edgyInteger } from '../float-patterns';
import { encode, encodeShort, g0, g4, g5, imm, inSpace } from './assembler';
import { DATA, DATA_POINTER, DATA_SIZE, DATA_WAYS, TRAP_TABLE, WAY_SIZE } from './layout';
import { Psr, Service, WINDOWS, readPsr } from './runtime';
import { repeated, type Menu, type Writer } from './writer';

const ALU = INSTRUCTIONS.filter((instruction) => instruction.kind === 'alu');
/** UMAC and SMAC are not in SPARC V8. */
const V8_ALU = ALU.filter(({ name }) => !name.endsWith('mac'));
/** QEMU gives ADDXcc and SUBXcc wrong flags after a logical operation, so there they only follow a SUBcc. */
const FREE_STANDING_ALU = V8_ALU.filter(({ name }) => !name.endsWith('xcc'));
const HARMLESS_ALU = FREE_STANDING_ALU.filter(({ cycles, trapsOnOverflow }) => cycles === 1 && !trapsOnOverflow);
const ACCESSES = INSTRUCTIONS.filter((instruction) => 'size' in instruction);
const PLAIN_ACCESSES = ACCESSES.filter(({ register, alternate }) => register === 'integer' && !alternate);
const WORD_ACCESSES = PLAIN_ACCESSES.filter(({ kind, size }) => kind !== 'atomic' && size === 4);
export const ALTERNATE_ACCESSES = ACCESSES.filter(({ alternate }) => alternate);
const COPROCESSOR = INSTRUCTIONS.filter(({ unit, kind }) => unit === 'coprocessor' && kind !== 'branch');
const UNASSIGNED_OP3 = {
  arithmetic: [0x09, 0x0d, 0x19, 0x1d, 0x2c, 0x2d, 0x2e, 0x2f],
  memory: [0x08, 0x0b, 0x0c, 0x0e],
};
const SUPERVISOR_DATA_ASI = 0xb;
const STBAR_ASR = 15;

function aluWord(writer: Writer, instruction: Instruction, rd = writer.destination()) {
  let operand = writer.operand();
  // V8 reserves the upper bits of a shift count.
  if (writer.plan.portable && ['sll', 'srl', 'sra'].includes(instruction.name)) operand &= imm(31);
  return encode(instruction, writer.source(), operand, rd);
}

/** An instruction that cannot trap. */
export function harmlessWord(writer: Writer) {
  return aluWord(writer, writer.random.pick(HARMLESS_ALU));
}

function anyAlu({ random, plan }: Writer) {
  return random.pick(plan.portable ? FREE_STANDING_ALU : ALU);
}

export function dataOffset({ random }: Writer, size: number) {
  const offset = random.below(random.chance(0.5) ? 32 : DATA_SIZE - 8);
  return random.chance(0.02) ? offset : offset & -size;
}

export function dataRegister(writer: Writer, { size }: MemoryInstruction) {
  const register = writer.destination();
  // V8 leaves it open whether an odd pair traps.
  const mayBeOdd = !writer.plan.portable && writer.random.chance(0.02);
  return size === 8 && !mayBeOdd ? register & ~1 : register;
}

export function plainAccess({ random }: Writer) {
  return random.pick(random.chance(0.5) ? PLAIN_ACCESSES : WORD_ACCESSES);
}

function nearAccess(writer: Writer) {
  const instruction = plainAccess(writer);
  const offset = dataOffset(writer, instruction.size);
  writer.code.op(instruction, DATA_POINTER, imm(offset), dataRegister(writer, instruction));
}

function softwareTrap(writer: Writer) {
  const { random, code, plan } = writer;
  // QEMU adds a second register into rs1 itself.
  const operand = plan.portable ? imm(random.below(0x80)) : writer.operand();
  code.op('t', writer.source(), operand, random.below(16));
}

function illegal({ random, code, plan }: Writer) {
  const word = random.pick([
    () => encodeShort('unimp', g0, random.word()),
    () => (2 << 30) | (random.pick(UNASSIGNED_OP3.arithmetic) << 19),
    () => (3 << 30) | (random.pick(UNASSIGNED_OP3.memory) << 19),
    // In user mode QEMU calls this one illegal, though privileged_instruction ranks higher.
    ...(plan.portable ? [] : [() => encode(random.pick(ALTERNATE_ACCESSES), DATA_POINTER, imm(0), g4)]),
  ])();
  code.word(word);
}

function coprocessor({ random, code, plan }: Writer) {
  // QEMU does not know that STDCQ is privileged.
  const instruction = random.pick(COPROCESSOR.filter(({ privileged }) => !(plan.portable && privileged)));
  code.word(random.chance(0.2) ? encodeShort('cb', random.below(32), 2) : encode(instruction, DATA_POINTER, g0, 0));
}

function stateAccess(writer: Writer) {
  const { random, code } = writer;
  random.pick([
    () => code.read('asr', writer.destination()),
    () => code.op('wr.asr', writer.source(), writer.operand(), 0),
    () => code.read('wim', writer.destination()),
    () => code.read('tbr', writer.destination()),
    () => code.op('rd.asr', STBAR_ASR, 0, g0),
  ])();
}

export const INTEGER_SINGLES: Menu = [
  [10, (writer) => writer.code.word(harmlessWord(writer))],
  [4, (writer) => writer.code.word(aluWord(writer, anyAlu(writer)))],
  [2, (writer) => writer.code.op('subcc', writer.source(), writer.operand(), g0)],
  [1, (writer) => writer.code.word(encodeShort('sethi', writer.destination(), writer.random.word()))],
  [8, nearAccess],
  [1, stateAccess],
  [0.3, softwareTrap],
  [0.1, illegal],
  [0.1, coprocessor],
];

function edgyArithmetic(writer: Writer) {
  const { random, code } = writer;
  const [a, b, result] = [writer.destination(), writer.destination(), writer.destination()];
  if (random.chance(0.5)) {
    code.set(random.pick([0, -1, edgyInteger(random)]), g4);
    code.write('asr', g4);
  }
  code.set(edgyInteger(random), a);
  code.set(edgyInteger(random), b);
  if (writer.plan.portable) code.op('subcc', writer.source(), writer.operand(), g0);
  code.op(
    random.pick(writer.plan.portable ? V8_ALU : ALU),
    a,
    random.chance(0.8) ? b : imm(random.between(0, 31)),
    result,
  );
  writer.observe(result);
}

/** The same offsets in more ways than the data cache has. */
function rivalAccesses(writer: Writer) {
  const { random, code } = writer;
  const offset = dataOffset(writer, 8);
  for (let count = random.between(1, 5); count > 0; count--) {
    const instruction = plainAccess(writer);
    code.set(random.below(DATA_WAYS) * WAY_SIZE + offset, g5);
    code.op(instruction, DATA_POINTER, g5, dataRegister(writer, instruction));
  }
}

function computedAccess(writer: Writer) {
  const { random, code } = writer;
  const instruction = plainAccess(writer);
  const register = dataRegister(writer, instruction);
  code.op('and', writer.source(), imm((DATA_SIZE - 1) & (random.chance(0.9) ? -instruction.size : -1)), g5);
  code.op(instruction, g5, DATA_POINTER, register);
  writer.observe(register, register | 1);
}

function alternateAccess(writer: Writer) {
  const instruction = writer.random.pick(ALTERNATE_ACCESSES);
  writer.code.set(DATA + dataOffset(writer, instruction.size), g5);
  writer.code.op(instruction, g5, inSpace(SUPERVISOR_DATA_ASI), dataRegister(writer, instruction));
}

export function changePsr(writer: Writer, field: number, value: number) {
  const { code } = writer;
  code.trap(Service.supervisor);
  readPsr(code, g4, g5);
  code.set(field, g5);
  code.op('andn', g4, g5, g4);
  code.set(value & field, g5);
  code.write('psr', g4, g5);
}

function privilegedState(writer: Writer) {
  const { random, code } = writer;
  random.pick([
    () => readPsr(code, g4, g5),
    () => changePsr(writer, Psr.icc | Psr.PS, random.word()),
    // Both are illegal: a window that does not exist, and a return while traps are on.
    () => code.op('wr.psr', g0, imm(random.between(WINDOWS, Psr.CWP)), 0),
    // QEMU ranks a misaligned target above that.
    () => code.op('rett', DATA_POINTER, imm(writer.plan.portable ? 0 : random.below(4)), 0),
    () => {
      code.set(TRAP_TABLE, g5);
      code.write('tbr', g5, imm(random.below(0x1000)));
    },
  ])();
  writer.observe();
}

export const INTEGER_SNIPPETS: Menu = [
  [5, edgyArithmetic],
  [3, rivalAccesses],
  [3, computedAccess],
  [1, alternateAccess],
  [0.3, repeated(4, coprocessor)],
  [0.7, privilegedState],
  [2, (writer) => writer.observe(writer.source(), writer.source())],
];
