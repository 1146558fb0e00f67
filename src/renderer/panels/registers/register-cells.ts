import type { Registers } from '../../../shared/target';

export interface RegisterCell {
  readonly name: string;
  readonly value: number;
  /** The value read another way. */
  readonly hint: string;
  readonly changed: boolean;
}

const CONTROL_REGISTERS = ['pc', 'npc', 'psr', 'wim', 'tbr', 'y', 'fsr'] as const;
const INTEGER_BANKS = 'goli';
const BANK_SIZE = 8;
const ALIASES: Readonly<Record<string, string>> = { o6: 'sp', i6: 'fp' };
const PSR_CWP_MASK = 0x1f;
const PSR_FLAG_BITS = { N: 23, Z: 22, V: 21, C: 20, EF: 12, S: 7, PS: 6, ET: 5 };

export function controlCells(now: Registers, before = now): RegisterCell[] {
  return CONTROL_REGISTERS.map((name) => ({ name, value: now[name], hint: '', changed: now[name] !== before[name] }));
}

export function integerCells(now: Registers, before = now): RegisterCell[] {
  return now.integer.map((value, index) => {
    const name = `${INTEGER_BANKS[Math.floor(index / BANK_SIZE)]}${index % BANK_SIZE}`;
    return { name: ALIASES[name] ?? name, value, hint: String(value | 0), changed: value !== before.integer[index] };
  });
}

export function floatCells(now: Registers, before = now): RegisterCell[] {
  const singles = new Float32Array(Uint32Array.from(now.float).buffer);
  return now.float.map((value, index) => ({
    name: `f${index}`,
    value,
    hint: String(singles[index]),
    changed: value !== before.float[index],
  }));
}

export function currentWindow(psr: number): number {
  return psr & PSR_CWP_MASK;
}

export function psrFlags(psr: number): { name: string; set: boolean }[] {
  return Object.entries(PSR_FLAG_BITS).map(([name, bit]) => ({ name, set: ((psr >>> bit) & 1) === 1 }));
}
