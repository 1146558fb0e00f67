/** The addresses of the registers that the link uses, from their declarations. */
import { BM3803 } from '../../sim/chips/bm3803';
import type { Block, RegisterSet } from '../../sim/devices/declaration';
import { CONTROL_BLOCK, PROCESSOR_BLOCK } from '../../sim/dsu/registers';

export function addressesOf<R extends RegisterSet>({ base, registers }: Block<R>): Record<keyof R, number> {
  const entries = Object.entries(registers).map(([name, { offset }]) => [name, base + offset]);
  return Object.fromEntries(entries) as Record<keyof R, number>;
}

export const DSU = addressesOf(CONTROL_BLOCK);
export const IU = addressesOf(PROCESSOR_BLOCK);

// These are in the same place on every chip, so they can be used before it is identified.
const { system, cacheControl, interrupts } = BM3803.blocks;
export const IRQ = addressesOf(interrupts);
export const { PCR } = addressesOf(system);
export const { CCR } = addressesOf(cacheControl);
export const Pcr = system.registers.PCR.fields;
export const Ccr = cacheControl.registers.CCR.fields;
