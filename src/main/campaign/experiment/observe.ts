/** What is compared at the end of a run. Looking changes nothing. */
import { isDeepStrictEqual } from 'node:util';
import { PAGE_WORDS } from '../../../sim/arena';
import { laneMask, WORD_BYTES } from '../../../sim/bits';
import { floatIndex, integerIndex } from '../../../sim/cpu/register-file';
import { flipOf } from '../../../sim/faults/fault';
import type { Fault } from '../../../sim/faults/fault';
import type { Hardware } from '../../../sim/hardware';
import type { Snapshot } from '../../../sim/machine';
import type { Setup } from './types';

/** Parts of a snapshot that only record a run, and have no say in its future. */
const RECORDS = ['journal', 'faults'];

/** As the program would read it from memory: what EDAC would correct is right, and what it would refuse is not there. */
function readable({ memory }: Hardware, address: number): number | undefined {
  const cell = memory.external.cellAt(address);
  if (!cell) return undefined;
  const syndrome = cell.mode.checks ? memory.cells.syndrome(cell) : 0;
  const repair = syndrome === 0 ? 0 : cell.mode.corrects ? memory.code.repairFor(syndrome) : undefined;
  return repair === undefined ? undefined : memory.storage.words[cell.index] ^ repair;
}

export function watchedBytes(hardware: Hardware, watch: Setup['watch']): string {
  const words: (number | undefined)[] = [];
  for (const { address, length } of watch) {
    for (let word = address - (address % WORD_BYTES); word < address + length; word += WORD_BYTES) {
      let lanes = 0;
      for (let byte = Math.max(word, address); byte < Math.min(word + WORD_BYTES, address + length); byte++)
        lanes |= laneMask(byte, 1);
      const value = readable(hardware, word);
      words.push(value === undefined ? value : value & lanes);
    }
  }
  return words.join();
}

export const isWatched = (watch: Setup['watch'], word: number): boolean =>
  watch.some(({ address, length }) => word + WORD_BYTES > address && word - (word % WORD_BYTES) < address + length);

export const hasSameFuture = (a: Snapshot, b: Snapshot): boolean =>
  Object.keys(a.parts).every((name) => RECORDS.includes(name) || isDeepStrictEqual(a.parts[name], b.parts[name]));

/** Whether a word of memory or a register that was read still differs from the clean run's by just the flipped bits. */
export function isStillFlipped(hardware: Hardware, clean: Snapshot, { site, bits }: Fault): boolean {
  const { memory, cpu } = hardware;
  const { data } = flipOf(bits);
  if (site.kind === 'reg' || site.kind === 'freg') {
    const index = site.kind === 'freg' ? floatIndex(site.register) : integerIndex(site.window ?? 0, site.register);
    return (
      data !== 0 &&
      (cpu.registers.words[index] ^ (clean.parts.registers as { words: Int32Array }).words[index]) === data
    );
  }
  const cell = site.kind === 'mem' ? memory.external.cellAt(site.address) : undefined;
  if (!cell) return false;
  const page = (clean.parts.storage as ({ words: Int32Array } | undefined)[])[Math.floor(cell.index / PAGE_WORDS)];
  const expected = page?.words[cell.index % PAGE_WORDS] ?? (cell.select.kind === 'prom' ? -1 : 0);
  return data === 0 ? memory.cells.syndrome(cell) !== 0 : (memory.storage.words[cell.index] ^ expected) === data;
}
