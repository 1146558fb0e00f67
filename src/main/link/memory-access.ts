import type { Decoded } from '../../sim/isa/decode';

/** What an instruction is about to load or store. */
export interface MemoryAccess {
  readonly kind: 'load' | 'store' | 'atomic';
  readonly address: number;
  readonly last: number;
}

export type ValueOf = (register: number) => Promise<number | undefined>;

/** The address of a load, store or jump. Undefined if a register's value is not known. */
export async function effectiveAddress(decoded: Decoded, valueOf: ValueOf): Promise<number | undefined> {
  const base = await valueOf(decoded.rs1);
  const offset = decoded.hasImmediate ? decoded.immediate : await valueOf(decoded.rs2);
  return base === undefined || offset === undefined ? undefined : (base + offset) >>> 0;
}

export async function memoryAccessOf(decoded: Decoded, valueOf: ValueOf): Promise<MemoryAccess | undefined> {
  const { instruction } = decoded;
  if (!('size' in instruction)) return undefined;
  const address = await effectiveAddress(decoded, valueOf);
  return address === undefined ? undefined : { kind: instruction.kind, address, last: address + instruction.size - 1 };
}
