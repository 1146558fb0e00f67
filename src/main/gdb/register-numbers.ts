/** GDB's numbering of the registers of 32-bit SPARC. */
import type { RegisterId, SpecialRegister } from '../../shared/debug';
import type { Registers } from '../../shared/target';

const REGISTERS_PER_FILE = 32;
const SPECIAL: readonly SpecialRegister[] = ['y', 'psr', 'wim', 'tbr', 'pc', 'npc', 'fsr'];

const file = (kind: 'integer' | 'float'): RegisterId[] =>
  Array.from({ length: REGISTERS_PER_FILE }, (_, number) => ({ kind, number }));

/** The last is %csr, the status of a coprocessor that these chips do not have. */
export const GDB_REGISTERS: readonly (RegisterId | undefined)[] = [
  ...file('integer'),
  ...file('float'),
  ...SPECIAL.map((name) => ({ kind: 'special' as const, name })),
  undefined,
];

export function valueOf(registers: Registers, register: RegisterId | undefined): number {
  if (!register) return 0;
  return register.kind === 'special' ? registers[register.name] : registers[register.kind][register.number];
}
