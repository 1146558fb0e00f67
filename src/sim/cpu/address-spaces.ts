import { WORD_BYTES } from '../bits';
import type { MemoryInstruction } from '../isa/instructions';
import type { CachePolicy } from './data-port';
import type { Processor } from './processor';

/** Manual, table 3-2. */
export const Asi = {
  decodedBits: 0xf,
  firstWithoutAllocation: 0x4,
  flushInstructions: 0x5,
  flushData: 0x6,
  firstNormal: 0x8,
  supervisorData: 0xb,
  instructionTags: 0xc,
  instructionData: 0xd,
  dataTags: 0xe,
  dataData: 0xf,
} as const;

export const isDiagnostic = (asi: number): boolean =>
  asi >= Asi.instructionTags || asi === Asi.flushInstructions || asi === Asi.flushData;

export const policyOf = (asi: number): CachePolicy =>
  asi >= Asi.firstNormal ? 'normal' : asi >= Asi.firstWithoutAllocation ? 'miss-without-allocation' : 'miss';

/**
 * Flushes a cache or reaches into it, leaving what was read in the data port. Returns false for what LEON2 refuses:
 * an access during a flush, or one that is not a word.
 */
export function accessDiagnostic(
  cpu: Processor,
  { kind, size }: MemoryInstruction,
  asi: number,
  address: number,
  word: number,
): boolean {
  const { data, cacheControl } = cpu;
  data.first = data.second = 0;
  if (asi === Asi.flushInstructions || asi === Asi.flushData) {
    if (kind !== 'load') cacheControl.flush(asi === Asi.flushData ? 'dcache' : 'icache');
    return true;
  }
  const name = asi >= Asi.dataTags ? 'dcache' : 'icache';
  if (size !== WORD_BYTES || cacheControl.isFlushing(name)) return false;
  const cache = cpu.caches[name];
  const isTag = asi === Asi.instructionTags || asi === Asi.dataTags;
  data.first = isTag ? cache.readTag(address) : cache.readData(address);
  if (kind !== 'load' && isTag) cache.writeTag(address, word);
  else if (kind !== 'load') cache.writeData(address, word);
  return true;
}
