import { laneMask, laneShift, WORD_BYTES } from '../../bits';
import type { Board, FlashPartName } from '../../board';
import type { Clock, Timed } from '../../clock';
import type { Stateful } from '../../stateful';
import { SimulatorError } from '../../types';
import type { FlashArray } from './array';
import { FlashChip } from './chip';
import type { UnitBytes } from './commands';
import { FLASH_CHIP_BYTES, FLASH_PARTS } from './parts';

/** The flash chips of the PROM area. Those of a bank sit side by side on the data bus, and share one write strobe. */
export class Flash implements Timed, Stateful {
  private readonly banks: FlashChip[][];
  private readonly chips: FlashChip[];
  private readonly busBytes: number;
  private readonly unitBytes: UnitBytes;
  /** The earliest of the chips', kept because the clock asks at every access to a device. */
  private dueAt = Infinity;

  /** `onLeavingArray` is called when a bank stops being plain memory. */
  constructor(
    { prom, clockHz }: Board,
    part: FlashPartName,
    readonly array: FlashArray,
    private readonly clock: Clock,
    private readonly onLeavingArray: () => void,
  ) {
    const abreast = prom.bankSize / FLASH_CHIP_BYTES;
    const busBytes = (this.busBytes = prom.width / 8);
    const unitBytes = busBytes / abreast;
    if (abreast < 1 || (unitBytes !== 1 && unitBytes !== 2)) {
      throw new SimulatorError(`${part} chips cannot make a ${prom.width}-bit bank of ${prom.bankSize} bytes`);
    }
    this.unitBytes = unitBytes;
    this.banks = Array.from({ length: prom.banks }, (_, bank) =>
      Array.from({ length: abreast }, (_, lane) => {
        const cells = array.cellsOf(bank * prom.bankSize + lane * unitBytes, busBytes, unitBytes);
        return new FlashChip(FLASH_PARTS[part], unitBytes, cells, clockHz);
      }),
    );
    this.chips = this.banks.flat();
  }

  /** All that a read changes. */
  get toggles(): number[] {
    return this.chips.map((chip) => chip.state.toggles);
  }

  readsArray(bank: number): boolean {
    return this.banks[bank].every((chip) => chip.readsArray);
  }

  /** The word at a byte offset in a bank. On a narrow bus, the output stays enabled for all its parts. */
  read(bank: number, offset: number): number {
    const { busBytes, unitBytes } = this;
    const chips = this.banks[bank];
    this.clock.catchUp();
    for (const chip of chips) chip.enableOutput(offset / busBytes);
    let word = 0;
    for (let at = offset; at < offset + WORD_BYTES; at += unitBytes) {
      word |= chips[(at % busBytes) / unitBytes].output(Math.floor(at / busBytes)) << laneShift(at, unitBytes);
    }
    return word;
  }

  /** A store wider than the bus is several writes; a narrower one is repeated across `word`, and reaches every chip. */
  write(bank: number, offset: number, size: number, word: number): void {
    const { busBytes, unitBytes, clock } = this;
    this.catchUp(clock.cycles);
    const wasPlain = this.readsArray(bank);
    const start = offset - (offset % busBytes);
    for (let at = start; at < start + Math.max(size, busBytes); at += unitBytes) {
      const data = (word & laneMask(at, unitBytes)) >>> laneShift(at, unitBytes);
      this.banks[bank][(at % busBytes) / unitBytes].write(Math.floor(at / busBytes), data, clock.cycles);
    }
    this.findDue();
    if (wasPlain && !this.readsArray(bank)) this.onLeavingArray();
    clock.changes++;
    clock.reschedule();
  }

  /** The RESET# pins. A program or an erase that is cut short leaves its cells as they were. */
  reset(): void {
    for (const chip of this.chips) chip.reset();
    this.findDue();
  }

  nextEvent(): number {
    return this.dueAt;
  }

  catchUp(now: number): void {
    if (this.dueAt > now) return;
    for (const chip of this.chips) while (chip.dueAt <= now) chip.advance();
    this.findDue();
  }

  save(): unknown {
    return [this.array, ...this.chips].map((part) => part.save());
  }

  restore(saved: unknown): void {
    [this.array, ...this.chips].forEach((part, i) => part.restore((saved as unknown[])[i]));
    this.findDue();
    this.onLeavingArray();
  }

  private findDue(): void {
    this.dueAt = Math.min(...this.chips.map((chip) => chip.dueAt));
  }
}
