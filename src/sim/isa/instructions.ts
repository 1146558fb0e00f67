/** The instruction set as one table: SPARC V8 plus UMAC and SMAC. Cycles are for cache hits (manual, table 2-1). */

export const Op = { branch: 0, call: 1, arithmetic: 2, memory: 3 } as const;

interface Encoding {
  readonly name: string;
  /** Bits 31:30. */
  readonly op: number;
  /** op2 for branches and SETHI, op3 for the rest. */
  readonly code: number;
  readonly cycles: number;
  readonly privileged?: boolean;
  /** The unit that must be enabled in PSR. */
  readonly unit?: 'fpu' | 'coprocessor';
}

const BASIC = ['add', 'and', 'or', 'xor', 'sub', 'andn', 'orn', 'xnor', 'addx'] as const;
const MULTI_CYCLE = { umul: [0x0a, 4], smul: [0x0b, 4], udiv: [0x0e, 35], sdiv: [0x0f, 35] } as const;
const SETS_ICC = 0x10;
const ALTERNATE_SPACE = 0x10;

export type AluOperation =
  | (typeof BASIC)[number]
  | keyof typeof MULTI_CYCLE
  | ('subx' | 'tadd' | 'tsub' | 'muls' | 'sll' | 'srl' | 'sra' | 'umac' | 'smac');

export interface AluInstruction extends Encoding {
  readonly kind: 'alu';
  readonly operation: AluOperation;
  readonly setsIcc: boolean;
  readonly trapsOnOverflow?: boolean;
}

export type AccessSize = 1 | 2 | 4 | 8;

export interface MemoryInstruction extends Encoding {
  readonly kind: 'load' | 'store' | 'atomic';
  readonly size: AccessSize;
  /** What the rd field names. */
  readonly register: 'integer' | 'float' | 'fsr' | 'fq' | 'coprocessor' | 'csr' | 'cq';
  readonly signed?: boolean;
  readonly alternate?: boolean;
}

/** Single, double, quad, or an integer in an f register. */
export type FloatFormat = 's' | 'd' | 'q' | 'i';

export interface FloatInstruction extends Encoding {
  readonly kind: 'fpop';
  readonly opf: number;
  readonly rs1?: FloatFormat;
  readonly rs2?: FloatFormat;
  /** Compares have none. */
  readonly rd?: FloatFormat;
  /** Raises the unimplemented-FPop trap. */
  readonly unimplemented: boolean;
}

export interface StateInstruction extends Encoding {
  readonly kind: 'read' | 'write';
  /** %y is ancillary register 0. */
  readonly register: 'asr' | 'psr' | 'wim' | 'tbr';
}

export interface OtherInstruction extends Encoding {
  readonly kind:
    'call' | 'sethi' | 'branch' | 'jmpl' | 'rett' | 'ticc' | 'flush' | 'save' | 'restore' | 'cpop' | 'illegal';
}

export type Instruction = AluInstruction | MemoryInstruction | FloatInstruction | StateInstruction | OtherInstruction;

function alu(name: string, code: number, operation: AluOperation, more: Partial<AluInstruction> = {}): AluInstruction {
  return { kind: 'alu', name, op: Op.arithmetic, code, cycles: 1, operation, setsIcc: name.includes('cc'), ...more };
}

function aluPair(operation: AluOperation, code: number, cycles = 1): AluInstruction[] {
  return [alu(operation, code, operation, { cycles }), alu(`${operation}cc`, code | SETS_ICC, operation, { cycles })];
}

function memory(
  kind: MemoryInstruction['kind'],
  name: string,
  code: number,
  size: AccessSize,
  more: Partial<MemoryInstruction> = {},
): MemoryInstruction {
  const cycles = { load: 1, store: 2, atomic: 3 }[kind] + (size === 8 ? 1 : 0);
  return { kind, name, op: Op.memory, code, cycles, size, register: 'integer', ...more };
}

function withAlternate(plain: MemoryInstruction): MemoryInstruction[] {
  const name = `${plain.name}a`;
  return [plain, { ...plain, name, code: plain.code | ALTERNATE_SPACE, alternate: true, privileged: true }];
}

function stateRegister(register: StateInstruction['register'], index: number): StateInstruction[] {
  const common = { op: Op.arithmetic, cycles: 1, register, privileged: register !== 'asr' };
  return [
    { ...common, kind: 'read', name: 'rd', code: 0x28 + index },
    { ...common, kind: 'write', name: 'wr', code: 0x30 + index },
  ];
}

export const FPOP1 = 0x34;
export const FPOP2 = 0x35;

/** `formats` is rs1, rs2 and rd, with a dash for one that is unused. */
function fpop(name: string, opf: number, formats: string, cycles = 1): FloatInstruction {
  const [rs1, rs2, rd] = [...formats].map((format) => (format === '-' ? undefined : (format as FloatFormat)));
  const code = rd ? FPOP1 : FPOP2;
  const unimplemented = formats.includes('q') || !rs2;
  return { kind: 'fpop', name, op: Op.arithmetic, code, cycles, unit: 'fpu', opf, rs1, rs2, rd, unimplemented };
}

function fpopFamily(stem: string, opf: number, formats: string, single: number, double: number): FloatInstruction[] {
  const cycles = [single, double, 1];
  return ['s', 'd', 'q'].map((f, i) => fpop(stem + f, opf + i, formats.replaceAll('f', f), cycles[i]));
}

export const INSTRUCTIONS: readonly Instruction[] = [
  { kind: 'call', name: 'call', op: Op.call, code: 0, cycles: 1 },
  { kind: 'illegal', name: 'unimp', op: Op.branch, code: 0, cycles: 1 },
  { kind: 'branch', name: 'b', op: Op.branch, code: 2, cycles: 1 },
  { kind: 'sethi', name: 'sethi', op: Op.branch, code: 4, cycles: 1 },
  { kind: 'branch', name: 'fb', op: Op.branch, code: 6, cycles: 1, unit: 'fpu' },
  { kind: 'branch', name: 'cb', op: Op.branch, code: 7, cycles: 1, unit: 'coprocessor' },

  ...BASIC.flatMap((operation, code) => aluPair(operation, code)),
  ...aluPair('subx', 0x0c),
  ...Object.entries(MULTI_CYCLE).flatMap(([name, [code, cycles]]) => aluPair(name as AluOperation, code, cycles)),
  alu('taddcc', 0x20, 'tadd'),
  alu('tsubcc', 0x21, 'tsub'),
  alu('taddcctv', 0x22, 'tadd', { trapsOnOverflow: true }),
  alu('tsubcctv', 0x23, 'tsub', { trapsOnOverflow: true }),
  alu('mulscc', 0x24, 'muls'),
  alu('sll', 0x25, 'sll'),
  alu('srl', 0x26, 'srl'),
  alu('sra', 0x27, 'sra'),
  alu('umac', 0x3e, 'umac'),
  alu('smac', 0x3f, 'smac'),

  ...(['asr', 'psr', 'wim', 'tbr'] as const).flatMap(stateRegister),
  { kind: 'cpop', name: 'cpop1', op: Op.arithmetic, code: 0x36, cycles: 1, unit: 'coprocessor' },
  { kind: 'cpop', name: 'cpop2', op: Op.arithmetic, code: 0x37, cycles: 1, unit: 'coprocessor' },
  { kind: 'jmpl', name: 'jmpl', op: Op.arithmetic, code: 0x38, cycles: 2 },
  { kind: 'rett', name: 'rett', op: Op.arithmetic, code: 0x39, cycles: 1, privileged: true },
  { kind: 'ticc', name: 't', op: Op.arithmetic, code: 0x3a, cycles: 1 },
  { kind: 'flush', name: 'flush', op: Op.arithmetic, code: 0x3b, cycles: 1 },
  { kind: 'save', name: 'save', op: Op.arithmetic, code: 0x3c, cycles: 1 },
  { kind: 'restore', name: 'restore', op: Op.arithmetic, code: 0x3d, cycles: 1 },

  ...[
    memory('load', 'ld', 0x00, 4),
    memory('load', 'ldub', 0x01, 1),
    memory('load', 'lduh', 0x02, 2),
    memory('load', 'ldd', 0x03, 8),
    memory('store', 'st', 0x04, 4),
    memory('store', 'stb', 0x05, 1),
    memory('store', 'sth', 0x06, 2),
    memory('store', 'std', 0x07, 8),
    memory('load', 'ldsb', 0x09, 1, { signed: true }),
    memory('load', 'ldsh', 0x0a, 2, { signed: true }),
    memory('atomic', 'ldstub', 0x0d, 1),
    memory('atomic', 'swap', 0x0f, 4),
  ].flatMap(withAlternate),
  memory('load', 'ld', 0x20, 4, { unit: 'fpu', register: 'float' }),
  memory('load', 'ld', 0x21, 4, { unit: 'fpu', register: 'fsr' }),
  memory('load', 'ldd', 0x23, 8, { unit: 'fpu', register: 'float' }),
  memory('store', 'st', 0x24, 4, { unit: 'fpu', register: 'float' }),
  memory('store', 'st', 0x25, 4, { unit: 'fpu', register: 'fsr' }),
  memory('store', 'std', 0x26, 8, { unit: 'fpu', register: 'fq', privileged: true }),
  memory('store', 'std', 0x27, 8, { unit: 'fpu', register: 'float' }),
  memory('load', 'ld', 0x30, 4, { unit: 'coprocessor', register: 'coprocessor' }),
  memory('load', 'ld', 0x31, 4, { unit: 'coprocessor', register: 'csr' }),
  memory('load', 'ldd', 0x33, 8, { unit: 'coprocessor', register: 'coprocessor' }),
  memory('store', 'st', 0x34, 4, { unit: 'coprocessor', register: 'coprocessor' }),
  memory('store', 'st', 0x35, 4, { unit: 'coprocessor', register: 'csr' }),
  memory('store', 'std', 0x36, 8, { unit: 'coprocessor', register: 'cq', privileged: true }),
  memory('store', 'std', 0x37, 8, { unit: 'coprocessor', register: 'coprocessor' }),

  // FPU cycles are typical figures for the Meiko FPU; the manual gives none.
  fpop('fmovs', 0x01, '-ss', 2),
  fpop('fnegs', 0x05, '-ss', 2),
  fpop('fabss', 0x09, '-ss', 2),
  ...fpopFamily('fsqrt', 0x29, '-ff', 37, 65),
  ...fpopFamily('fadd', 0x41, 'fff', 4, 4),
  ...fpopFamily('fsub', 0x45, 'fff', 4, 4),
  ...fpopFamily('fmul', 0x49, 'fff', 5, 9),
  ...fpopFamily('fdiv', 0x4d, 'fff', 20, 35),
  ...fpopFamily('fcmp', 0x51, 'ff-', 4, 4),
  ...fpopFamily('fcmpe', 0x55, 'ff-', 4, 4),
  fpop('fsmuld', 0x69, 'ssd', 9),
  fpop('fdmulq', 0x6e, 'ddq'),
  fpop('fitos', 0xc4, '-is', 6),
  fpop('fdtos', 0xc6, '-ds', 3),
  fpop('fqtos', 0xc7, '-qs'),
  fpop('fitod', 0xc8, '-id', 6),
  fpop('fstod', 0xc9, '-sd', 2),
  fpop('fqtod', 0xcb, '-qd'),
  fpop('fitoq', 0xcc, '-iq'),
  fpop('fstoq', 0xcd, '-sq'),
  fpop('fdtoq', 0xce, '-dq'),
  fpop('fstoi', 0xd1, '-si', 6),
  fpop('fdtoi', 0xd2, '-di', 7),
  fpop('fqtoi', 0xd3, '-qi'),
];

/** What a word that is not in the table decodes as. */
export const UNKNOWN: Instruction = { kind: 'illegal', name: 'unknown', op: Op.branch, code: 0, cycles: 1 };
export const UNKNOWN_FPOP: Instruction = fpop('unknown', 0, '---');
