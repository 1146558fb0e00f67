import { laneMask, WORD_BYTES } from '../bits';
import type { Clock } from '../clock';
import { BusMaster, PCI_MASTER } from '../memory/bus';
import type { Bus, TransferSize } from '../memory/bus';

const SIZES: readonly TransferSize[] = [4, 2, 1];

/** The bridge as a master of the AHB. The processor waits for the time that it takes. */
export class AhbPort {
  private readonly port: BusMaster;

  constructor(
    private readonly bus: Bus,
    private readonly clock: Clock,
  ) {
    this.port = new BusMaster(bus, PCI_MASTER);
  }

  /** When all that has been asked for so far is done. */
  get doneAt(): number {
    return Math.max(this.bus.freeAt, this.clock.cycles);
  }

  peek(address: number): number | undefined {
    return this.bus.peek(address);
  }

  /** Gives fewer words than were asked for after an error. */
  read(address: number, count: number): number[] {
    const words: number[] = [];
    while (words.length < count) {
      const word = this.port.read(address + words.length * WORD_BYTES, WORD_BYTES, words.length > 0);
      if (!this.finish()) break;
      words.push(word);
    }
    return words;
  }

  /** Writes some lanes of a word in the fewest transfers. Returns false after an error. */
  write(address: number, word: number, lanes: number, continuesBurst: boolean): boolean {
    let left = lanes;
    for (const size of SIZES) {
      for (let offset = 0; offset < WORD_BYTES && left !== 0; offset += size) {
        const mask = laneMask(offset, size);
        if ((left & mask) !== mask) continue;
        left &= ~mask;
        this.port.write(address + offset, word, size, continuesBurst && size === WORD_BYTES);
        if (!this.finish()) return false;
      }
    }
    return true;
  }

  private finish(): boolean {
    this.bus.freeAt = this.doneAt + this.port.duration;
    return !this.port.failed;
  }
}
