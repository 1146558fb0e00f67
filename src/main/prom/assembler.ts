/**
 * Assembles the little that the boot loader and the flash helper are written in, so that neither needs a cross
 * compiler. The syntax is a subset of GNU's: an operand is a register, a number, a label or `[%register + either]`.
 */
import { WORD_BYTES } from '../../sim/bits';
import { Field } from '../../sim/devices/declaration';
import { Condition, NEGATED } from '../../sim/isa/conditions';
import { integerRegisterName } from '../../sim/isa/disassemble';
import { INSTRUCTIONS, type Instruction } from '../../sim/isa/instructions';

export interface Assembly {
  readonly words: readonly number[];
  addressOf(label: string): number;
}

interface Place {
  readonly address: number;
  /** Of a number or a label. */
  valueOf(text: string): number;
}

const bits = (high: number, low: number): Field => new Field(low, high - low + 1, 'rw', { en: '', zh: '' });
/** SPARC V8, figure 5-1. */
const Format = {
  op: bits(31, 30),
  disp30: bits(29, 0),
  annul: bits(29, 29),
  rd: bits(29, 25),
  cond: bits(28, 25),
  op2: bits(24, 22),
  imm22: bits(21, 0),
  op3: bits(24, 19),
  rs1: bits(18, 14),
  i: bits(13, 13),
  simm13: bits(12, 0),
  rs2: bits(4, 0),
};
type Fields = Partial<Record<keyof typeof Format, number>>;

const LOW_BITS = 32 - Format.imm22.width;
const SIMM13_LIMIT = 2 ** (Format.simm13.width - 1);
const REGISTERS = new Map(Array.from({ length: 32 }, (_, number) => [integerRegisterName(number), number]));
const CONDITIONS: Readonly<Record<string, number>> = {
  a: Condition.always,
  e: Condition.e,
  ne: Condition.e | NEGATED,
  lu: Condition.cs,
};

const SYNTHETIC: Readonly<Record<string, (...operands: string[]) => string[]>> = {
  nop: () => ['sethi 0, %g0'],
  mov: (from, to) => [`or %g0, ${from}, ${to}`],
  clr: (register) => [`or %g0, %g0, ${register}`],
  cmp: (left, right) => [`subcc ${left}, ${right}, %g0`],
  btst: (mask, register) => [`andcc ${register}, ${mask}, %g0`],
  jmp: (register) => [`jmpl ${register}, %g0`],
  retl: () => ['jmpl %o7 + 8, %g0'],
  set(value, to) {
    const number = Number(value);
    if (fitsImmediate(number)) return [`or %g0, ${value}, ${to}`];
    const high = `sethi %hi(${value}), ${to}`;
    return number % 2 ** LOW_BITS === 0 ? [high] : [high, `or ${to}, %lo(${value}), ${to}`];
  },
};

/** A mistake in the source is a mistake of ours, and throws a plain `Error`. */
export function assemble(source: string, origin: number): Assembly {
  const labels = new Map<string, number>();
  const statements: string[] = [];
  for (const line of source.replace(/!.*/g, '').split(/[\n;]/)) {
    const [, label, statement] = /^\s*(?:(\w+):)?\s*(.*?)\s*$/.exec(line)!;
    if (labels.has(label)) throw new Error(`the label ${label} is given twice`);
    if (label) labels.set(label, origin + statements.length * WORD_BYTES);
    const [name, ...operands] = split(statement);
    if (name) statements.push(...(SYNTHETIC[name]?.(...operands) ?? [statement]));
  }

  const valueOf = (text: string): number => {
    const [, part, inner] = /^%(hi|lo)\((.+)\)$/.exec(text) ?? [];
    if (part) return part === 'hi' ? valueOf(inner) >>> LOW_BITS : valueOf(inner) & (2 ** LOW_BITS - 1);
    const value = labels.get(text) ?? (text ? Number(text) : NaN);
    if (!Number.isInteger(value)) throw new Error(`${text} is neither a number nor a label`);
    return value;
  };
  const words = statements.map((text, index) => encode(text, { address: origin + index * WORD_BYTES, valueOf }));
  return { words, addressOf: valueOf };
}

function split(statement: string): string[] {
  const [, name, operands] = /^(\S*)\s*(.*)$/.exec(statement)!;
  return [name, ...operands.split(',').map((operand) => operand.trim())];
}

function encode(statement: string, place: Place): number {
  const [name, ...operands] = split(statement);
  if (name === '.word') return place.valueOf(operands[0]) >>> 0;
  const fields = Object.entries(fieldsOf(name, operands, place)) as [keyof Fields, number][];
  return fields.reduce((word, [field, value]) => Format[field].with(word, value), 0);
}

function fieldsOf(name: string, operands: string[], place: Place): Fields {
  const [first, second, third] = operands;
  const displacement = (): number => (place.valueOf(first) - place.address) / WORD_BYTES;
  const [, stem, condition, annul] = /^([bt])(\w+)(,a)?$/.exec(name) ?? [];
  const cond = CONDITIONS[condition];
  if (cond !== undefined && stem === 'b') return { ...opcode(stem), cond, annul: annul ? 1 : 0, imm22: displacement() };
  if (cond !== undefined) return { ...opcode(stem), cond, ...sources('%g0', first, place) };

  switch (name) {
    case 'call':
      return { ...opcode(name), disp30: displacement() };
    case 'sethi':
      return { ...opcode(name), imm22: place.valueOf(first), rd: integerRegister(second) };
    case 'jmpl':
      return { ...opcode(name), ...addressOperand(first, place), rd: integerRegister(second) };
    case 'rd':
      return {
        ...opcode(name, otherRegister(first).kind),
        rs1: otherRegister(first).number,
        rd: integerRegister(second),
      };
    case 'wr':
      return {
        ...opcode(name, otherRegister(second).kind),
        ...sources('%g0', first, place),
        rd: otherRegister(second).number,
      };
  }
  const address = operands.find((operand) => operand.startsWith('['));
  if (!address) return { ...opcode(name), ...sources(first, second, place), rd: integerRegister(third) };
  const data = address === first ? second : first;
  const { kind, number } = REGISTERS.has(data)
    ? { kind: 'integer', number: integerRegister(data) }
    : otherRegister(data);
  return { ...opcode(name, kind), ...addressOperand(address.slice(1, -1), place), rd: number };
}

/** Some mnemonics have an opcode for each kind of register. */
function opcode(name: string, registerKind?: string): Fields {
  const kindOf = (each: Instruction): string | undefined => ('register' in each ? each.register : undefined);
  const instruction = INSTRUCTIONS.find((each) => each.name === name && kindOf(each) === registerKind);
  if (!instruction) throw new Error(`there is no instruction ${name} for these operands`);
  const { op, code, kind } = instruction;
  return kind === 'branch' || kind === 'sethi' ? { op, op2: code } : { op, op3: code };
}

function addressOperand(text: string, place: Place): Fields {
  const [base, offset = '%g0'] = text.split('+').map((part) => part.trim());
  return sources(base, offset, place);
}

function sources(first: string, second: string, place: Place): Fields {
  const rs1 = integerRegister(first);
  if (REGISTERS.has(second)) return { rs1, rs2: integerRegister(second) };
  const simm13 = place.valueOf(second);
  if (!fitsImmediate(simm13)) throw new Error(`${second} does not fit in an instruction`);
  return { rs1, i: 1, simm13 };
}

const fitsImmediate = (value: number): boolean => value >= -SIMM13_LIMIT && value < SIMM13_LIMIT;

function integerRegister(text: string): number {
  const number = REGISTERS.get(text);
  if (number === undefined) throw new Error(`${text} is not an integer register`);
  return number;
}

/** The kinds are those of the instruction table. */
function otherRegister(text: string): { kind: string; number: number } {
  const [, name, number = 0] = /^%([a-z]+)(\d+)?$/.exec(text) ?? [];
  return { kind: { f: 'float', y: 'asr' }[name] ?? name, number: Number(number) };
}
