/** What RAM, registers and caches hold when power comes on. */
import { PAGE_WORDS } from './arena';
import { WORD_BYTES } from './bits';
import { GLOBALS, REGISTER_WORDS } from './cpu/register-file';
import { SYNDROME, WATCHED } from './faults/ledger';
import type { Hardware } from './hardware';
import { Tag } from './memory/cache-lines';
import { PARITY_BITS } from './memory/cache-parity';

type Words = () => number;

/** A counter that steps by the golden ratio, put through the final mix of MurmurHash3. */
function randomWords(seed: number): Words {
  let counter = seed | 0;
  return () => {
    counter = (counter + 0x9e3779b9) | 0;
    let word = Math.imul(counter ^ (counter >>> 16), 0x85ebca6b);
    word = Math.imul(word ^ (word >>> 13), 0xc2b2ae35);
    return word ^ (word >>> 16);
  };
}

/** Check bits and parity are as random as the data, and each word is marked as unwashed. */
export function fillWithGarbage(hardware: Hardware, seed: number): void {
  const next = randomWords(seed);
  fillRegisters(hardware, next);
  fillCaches(hardware, next);
  fillRam(hardware, next);
}

/** Without EDAC it is harmless, and usual, to spill a register that was never written, so those are not marked. */
function fillRegisters({ cpu: { registers }, context }: Hardware, next: Words): void {
  for (let index = 0; index < REGISTER_WORDS; index++) {
    const isG0 = index === GLOBALS;
    if (isG0) continue;
    registers.words[index] = next();
    if (context.chip.hasRegisterEdac) registers.mark(index, WATCHED | (next() & SYNDROME));
  }
}

function fillCaches({ memory, context }: Hardware, next: Words): void {
  const parityMask = context.chip.blocks.cacheTest ? (1 << PARITY_BITS) - 1 : 0;
  for (const cache of Object.values(memory.caches)) {
    const { tags, tagMarks, data, dataMarks } = cache.lines;
    for (let i = 0; i < tags.length; i++) {
      tags[i] = (tags[i] & Tag.way) | (next() & cache.parity.tagBits);
      tagMarks[i] = WATCHED | (next() & parityMask);
    }
    for (let i = 0; i < cache.layout.ways * PAGE_WORDS; i++) {
      data[i] = next();
      dataMarks[i] = next() & parityMask;
    }
    for (let set = 0; set < cache.layout.sets; set++) cache.review(set);
  }
}

function fillRam({ memory: { storage, edac }, board }: Hardware, next: Words): void {
  const { words, marks } = storage;
  for (const kind of ['sram', 'sdram'] as const) {
    const syndromeMask = edac && (kind === 'sdram' || board.sram.width === 32) ? SYNDROME : 0;
    for (const { first, size } of storage.banks[kind]) {
      storage.touch(first, size / WORD_BYTES);
      for (let index = first; index < first + size / WORD_BYTES; index++) {
        words[index] = next();
        marks[index] = WATCHED | (next() & syndromeMask);
      }
    }
  }
}
