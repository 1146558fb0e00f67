/** Follows instructions without running them, to learn how a function without call-frame information will return. */
import type { SymbolTable } from '../../../formats/symbols';
import { WORD_BYTES } from '../../../sim/bits';
import { Condition } from '../../../sim/isa/conditions';
import { Register, type Decoded } from '../../../sim/isa/decode';
import { INSTRUCTION_BYTES, isCall, isReturn, TRANSFER_BYTES, type Code } from '../code';
import { eachRegister, FIRST_IN, isScratch, OUTS_TO_INS } from './machine-frame';

/** A register as it was where the walk began, plus an offset; or the word at that address. Undefined is unknown. */
export type Term = { readonly base: number; readonly offset: number; readonly isLoaded?: boolean } | undefined;

export interface Path {
  readonly address: number;
  readonly registers: readonly Term[];
  /** Restores so far, less saves. */
  readonly restores: number;
  /** No call and no choice lies behind it, so it is the path that the processor will take. */
  readonly isCertain: boolean;
  /** Set where the path leaves the function. `call` is the address of the call that it returns from. */
  readonly exit?: { readonly kind: 'trap' } | { readonly kind: 'return'; readonly call: Term };
  readonly outerWindows: readonly (readonly Term[])[];
  readonly stored: ReadonlyMap<string, Term>;
}

const MOST_INSTRUCTIONS = 4096;
const constant = (offset: number): Term => ({ base: Register.g0, offset });
const keyOf = (term: NonNullable<Term>, offset: number): string => `${term.base}+${term.offset + offset}`;

export function pathFrom(address: number, unknown?: number): Path {
  const registers = eachRegister((base) => (base === unknown ? undefined : { base, offset: 0 }));
  return { address, registers, restores: 0, isCertain: true, outerWindows: [], stored: new Map() };
}

/** Yields each instruction that can be reached without entering a call, nearest first, and each way out. */
export async function* walk(code: Code, symbols: SymbolTable, starts: readonly Path[]): AsyncGenerator<Path> {
  const queue = [...starts];
  const seen = new Set<number>();
  for (const path of queue) {
    if (!path.exit && seen.has(path.address)) continue;
    yield path;
    if (path.exit) continue;
    if (seen.add(path.address).size > MOST_INSTRUCTIONS) return;
    queue.push(...(await successors(code, symbols, path)));
  }
}

async function successors(code: Code, symbols: SymbolTable, path: Path): Promise<Path[]> {
  const { address } = path;
  const decoded = await code.at(address);
  const { instruction, condition, annul, immediate, rs1, hasImmediate } = decoded;
  const slot = (): Promise<Decoded> => code.at(address + INSTRUCTION_BYTES);
  // Code that runs into the next function follows a call that never returns.
  const onward = (from: Path, to: number): Path[] =>
    symbols.startingAt(to)?.kind === 'function' ? [] : [{ ...from, address: to }];

  if (isCall(decoded)) {
    const after = execute(assign(path, Register.o7, undefined), await slot());
    const call = after.registers[Register.o7];
    // A delay slot that puts back the return address makes it a tail call.
    if (call) return [{ ...after, exit: { kind: 'return', call } }];
    const registers = after.registers.map((term, number) => (isScratch(number) ? undefined : term));
    return onward({ ...after, registers, isCertain: false }, await code.returnAddressOf(address));
  }
  switch (instruction.kind) {
    case 'branch': {
      const [target, next] = [(address + immediate) >>> 0, address + TRANSFER_BYTES];
      const withSlot = execute(path, await slot());
      const unlessAnnulled = annul ? path : withSlot;
      if (condition === Condition.always) return [{ ...unlessAnnulled, address: target }];
      return [{ ...withSlot, address: target }, ...onward(unlessAnnulled, next)].map((each) => ({
        ...each,
        isCertain: false,
      }));
    }
    case 'jmpl': {
      const { kind } = (await slot()).instruction;
      if (kind === 'rett') return [{ ...path, exit: { kind: 'trap' } }];
      const [after, target] = [execute(path, await slot()), operandSum(path, decoded)];
      if (isReturn(decoded)) return [{ ...after, exit: { kind: 'return', call: path.registers[rs1] } }];
      if (target?.base === Register.g0) return [{ ...after, address: target.offset >>> 0 }];
      if (kind === 'restore') return [{ ...after, exit: { kind: 'return', call: after.registers[Register.o7] } }];
      // The cases of a jump table follow the jump.
      return onward({ ...after, isCertain: false }, address + TRANSFER_BYTES);
    }
    case 'ticc': {
      const endsProgram = condition === Condition.always && rs1 === Register.g0 && hasImmediate && immediate === 0;
      return endsProgram ? [] : onward({ ...path, isCertain: false }, address + INSTRUCTION_BYTES);
    }
    case 'illegal':
    case 'rett':
      return [];
    default:
      return onward(execute(path, decoded), address + INSTRUCTION_BYTES);
  }
}

function assign(path: Path, register: number, term: Term): Path {
  return register === Register.g0 ? path : { ...path, registers: path.registers.with(register, term) };
}

function operandsOf({ registers }: Path, { rs1, rs2, hasImmediate, immediate }: Decoded): [Term, Term] {
  return [registers[rs1], hasImmediate ? constant(immediate) : registers[rs2]];
}

const valueOf = (term: Term): number | undefined =>
  term?.base === Register.g0 && !term.isLoaded ? term.offset : undefined;

function plus(term: Term, amount: number | undefined): Term {
  if (amount === 0) return term;
  return term && !term.isLoaded && amount !== undefined
    ? { base: term.base, offset: (term.offset + amount) | 0 }
    : undefined;
}

function operandSum(path: Path, decoded: Decoded): Term {
  const [left, right] = operandsOf(path, decoded);
  const sum = plus(left, valueOf(right)) ?? plus(right, valueOf(left));
  return sum?.isLoaded ? undefined : sum;
}

function aluResult(path: Path, decoded: Decoded, operation: string): Term {
  const [left, right] = operandsOf(path, decoded);
  const [a, b] = [valueOf(left), valueOf(right)];
  if (operation === 'add') return plus(left, b) ?? plus(right, a);
  if (operation === 'sub') return b === undefined ? undefined : plus(left, -b | 0);
  if (operation !== 'or' && operation !== 'xor') return undefined;
  if (a !== undefined && b !== undefined) return constant(operation === 'or' ? a | b : a ^ b);
  return a === 0 ? right : b === 0 ? left : undefined;
}

function execute(path: Path, decoded: Decoded): Path {
  const { instruction, rd, writes, immediate } = decoded;
  const { registers, outerWindows, restores } = path;
  const clobbered = {
    ...path,
    registers: registers.map((term, number) => (writes & (1 << number) ? undefined : term)),
  };
  switch (instruction.kind) {
    case 'sethi':
      return assign(path, rd, constant(immediate));
    case 'alu':
      return assign(path, rd, aluResult(path, decoded, instruction.operation));
    case 'save': {
      const inner = eachRegister((number) =>
        number < Register.o0 ? registers[number] : number < FIRST_IN ? undefined : registers[number - OUTS_TO_INS],
      );
      const saved = { ...path, registers: inner, outerWindows: [...outerWindows, registers], restores: restores - 1 };
      return assign(saved, rd, aluResult(path, decoded, 'add'));
    }
    case 'restore': {
      const outer = eachRegister((number) =>
        number < Register.o0
          ? registers[number]
          : number < Register.l0
            ? registers[number + OUTS_TO_INS]
            : outerWindows.at(-1)?.[number],
      );
      const restored = { ...path, registers: outer, outerWindows: outerWindows.slice(0, -1), restores: restores + 1 };
      return assign(restored, rd, aluResult(path, decoded, 'add'));
    }
    case 'load':
    case 'store': {
      const address = operandSum(path, decoded);
      if (!address || instruction.register !== 'integer' || instruction.size < WORD_BYTES) return clobbered;
      const stored = new Map(path.stored);
      let after: Path = { ...path, stored };
      for (let offset = 0, register = rd; offset < instruction.size; offset += WORD_BYTES, register = rd | 1) {
        const key = keyOf(address, offset);
        const inMemory = { base: address.base, offset: address.offset + offset, isLoaded: true };
        if (instruction.kind === 'store') stored.set(key, registers[register]);
        else after = assign(after, register, stored.has(key) ? stored.get(key) : inMemory);
      }
      return after;
    }
    default:
      return clobbered;
  }
}
