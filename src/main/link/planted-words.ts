/** The `ta 1` instructions that are in memory, and the words that they stand in for. */
import { hex } from '../../formats/hex';
import { WORD_BYTES } from '../../sim/bits';
import type { ChipAccess } from './chip-access';
import { TA_1 } from './routines';

export class PlantedWords {
  private readonly originals = new Map<number, number>();
  private needsFlush = false;

  constructor(private readonly access: ChipAccess) {}

  get isEmpty(): boolean {
    return this.originals.size === 0;
  }

  has(address: number): boolean {
    return this.originals.has(address);
  }

  /** Words that were read from an address on, as they would be with nothing planted. */
  hide(address: number, words: readonly (number | undefined)[]): (number | undefined)[] {
    return words.map((word, i) => (word === TA_1 ? (this.originals.get(address + i * WORD_BYTES) ?? word) : word));
  }

  /** As in "0x40001000 was 0x9de3bfa0". */
  describe(): string {
    return [...this.originals].map(([address, word]) => `${hex(address)} was ${hex(word)}`).join(', ');
  }

  /** While halted. Afterwards these are planted, and no others. */
  async plantOnly(addresses: ReadonlySet<number>): Promise<void> {
    for (const address of addresses) if (!this.has(address)) await this.plant(address);
    await this.remove((address) => !addresses.has(address));
  }

  /** While halted. */
  async remove(isChosen: (address: number) => boolean): Promise<void> {
    const { bus, memory, caches } = this.access;
    for (const [address, original] of this.originals) {
      if (!isChosen(address)) continue;
      this.needsFlush = true;
      // A program that has written over its breakpoint keeps what it wrote.
      if ((await bus.readWord(address)) === TA_1) await memory.write(address, [original]);
      this.originals.delete(address);
    }
    if (this.needsFlush) await caches.flush('icache');
    this.needsFlush = false;
  }

  private async plant(address: number): Promise<void> {
    // Noted first, so that it is taken out even if the link fails now. It is read through EDAC, to keep no upset.
    this.originals.set(address, await this.access.bus.readWord(address));
    this.needsFlush = true;
    await this.access.memory.write(address, [TA_1]);
  }
}
