import { ALL_BITS, hex, laneMask, laneShift, merge, WORD_BYTES } from '../bits';
import type { Context } from '../context';
import { CHECK_MASK } from '../faults/edac-code';
import type { EdacCode } from '../faults/edac-code';
import { SYNDROME, WATCHED } from '../faults/ledger';
import type { Flip } from '../faults/ledger';
import { DEBUG_LINK } from './bus';
import type { Transfer } from './bus';
import type { EdacControl, EdacMode } from './edac-control';
import type { ChipSelect } from './memory-controller';
import type { Storage } from './storage';

const NO_FLIP: Flip = { data: 0, check: 0 };

/** A fitted word, and how the controller treats it. */
export interface Cell {
  readonly select: ChipSelect;
  readonly mode: EdacMode;
  readonly index: number;
}

/**
 * Reads and writes stored words through EDAC. 32-bit memory has check bits of its own, kept as the syndrome in each
 * word's mark. 8-bit memory keeps them as ordinary bytes, from the top of the bank down. 16-bit memory has none.
 */
export class MemoryCells {
  /** Hears of the stored bits that an upset inverts. */
  onUpset?: (index: number, bits: number) => void;

  constructor(
    private readonly context: Context,
    private readonly storage: Storage,
    private readonly code: EdacCode,
    private readonly control: EdacControl | undefined,
  ) {}

  read(transfer: Transfer, cell: Cell): number {
    const { select, mode, index } = cell;
    const { ledger } = this.context;
    const word = this.storage.words[index];
    const mark = this.storage.marks[index];
    const usesCheckBits = mode.checks || mode.captures;
    const syndrome = usesCheckBits ? this.syndrome(cell) : 0;
    if (usesCheckBits && select.width === 8) transfer.duration += select.readBeat;
    if (mode.captures) this.control?.capture(select, transfer.address, this.code.checkBits(word) ^ syndrome);
    if (mark & WATCHED && !ledger.follows('memory', index)) this.warnUnwashed(transfer, index);
    if (mode.checks && syndrome !== 0) return this.handleError(transfer, cell, syndrome);
    if (mark & WATCHED && ledger.follows('memory', index)) this.setWatched(index, ledger.read('memory', index));
    return word;
  }

  /** What EDAC makes of a word that a flash chip gives in place of the stored one. */
  check(transfer: Transfer, cell: Cell, word: number): number {
    if (!cell.mode.checks) return word;
    const syndrome = this.syndrome(cell) ^ this.code.syndromeOf(word ^ this.storage.words[cell.index]);
    if (syndrome === 0) return word;
    const repair = this.code.repairFor(syndrome);
    transfer.failed = repair === undefined;
    this.context.journal.count(transfer.failed ? 'memoryUncorrectable' : 'memoryCorrected');
    return word ^ (repair ?? 0);
  }

  write(transfer: Transfer, cell: Cell, word: number): void {
    const { select, mode, index } = cell;
    if (transfer.size === WORD_BYTES) return this.put(cell, word, mode.flips ? this.control!.flip : NO_FLIP);

    const lanes = laneMask(transfer.address, transfer.size);
    const detectsOnly = select.readModifyWrite && select.width === 32;
    const { duration } = transfer;
    const old = mode.checks && (mode.corrects || detectsOnly) ? this.read(transfer, cell) : this.storage.words[index];
    // The write's time already includes a plain read; only a correction adds to it.
    if (select.width === 8) transfer.duration = Math.max(duration, transfer.duration - select.readBeat);
    if (transfer.failed) return;
    // Under write bypass a byte goes to 8-bit memory without its check byte: that is how errors are made there.
    if (select.width === 8 && mode.flips) this.putLanes(index, word, lanes);
    else this.put(cell, merge(old, word, lanes), NO_FLIP, lanes);
  }

  /** Stores a word with its check bits, then inverts `flip`. `lanes` are the bits that are new. */
  put(cell: Cell, word: number, flip = NO_FLIP, lanes = ALL_BITS): void {
    const { select, mode, index } = cell;
    if (select.width === 32) {
      const syndrome = flip === NO_FLIP ? 0 : this.code.syndromeOf(flip.data) ^ flip.check;
      return this.set(index, word ^ flip.data, syndrome, lanes);
    }
    this.set(index, word, 0, lanes);
    if (select.width === 8 && (mode.enabled || mode.flips)) {
      const byte = this.checkByteOf(cell);
      const bits = this.code.checkBits(word) ^ flip.check;
      this.putLanes(byte >>> 2, bits << laneShift(byte, 1), laneMask(byte, 1));
    }
  }

  /** An upset, which the ledger follows as `id`. */
  flip(cell: Cell, flip: Flip, id: number): void {
    const { storage } = this;
    const { index, select } = cell;
    const syndrome = select.width === 32 ? this.code.syndromeOf(flip.data) ^ flip.check : 0;
    const watched = this.context.ledger.follow('memory', index, id, flip);
    this.invert(index, flip.data, ((storage.marks[index] & SYNDROME) ^ syndrome) | watched);
    if (select.width === 8 && flip.check !== 0) {
      const byte = this.checkByteOf(cell);
      this.invert(byte >>> 2, flip.check << laneShift(byte, 1), storage.marks[byte >>> 2]);
    }
  }

  /** Stored check bits XOR the right ones. */
  syndrome(cell: Cell): number {
    const { words, marks } = this.storage;
    if (cell.select.width !== 8) return marks[cell.index] & SYNDROME;
    const byte = this.checkByteOf(cell);
    return ((words[byte >>> 2] >>> laneShift(byte, 1)) & CHECK_MASK) ^ this.code.checkBits(words[cell.index]);
  }

  /** Once for a word. A monitor's look at memory and an annulled fetch are no bug of the program. */
  private warnUnwashed({ address, master, discarded, isWrite }: Transfer, index: number): void {
    if (discarded || master === DEBUG_LINK) return;
    const use = isWrite ? 'is read for a byte or halfword store' : 'is read';
    const word = hex(address & -WORD_BYTES);
    this.context.journal.warn('unwashed', () => `${word} ${use} but has not been written since power-on`);
    this.setWatched(index, 0);
  }

  private invert(index: number, bits: number, mark: number): void {
    this.storage.set(index, this.storage.words[index] ^ bits, mark);
    this.onUpset?.(index, bits);
  }

  private handleError(transfer: Transfer, cell: Cell, syndrome: number): number {
    const { select, mode, index } = cell;
    const { ledger, journal, chip } = this.context;
    const word = this.storage.words[index];
    const repair = mode.corrects ? this.code.repairFor(syndrome) : undefined;
    const followed = ledger.follows('memory', index);
    if (repair === undefined) {
      transfer.failed = true;
      journal.count('memoryUncorrectable');
      if (followed && !transfer.discarded) {
        ledger.settle('memory', index, 'trapped');
        this.setWatched(index, 0);
      }
      return word;
    }
    journal.count('memoryCorrected');
    transfer.duration += chip.assumed.memoryCorrectionCycles;
    if (followed) {
      ledger.repaired('memory', index, repair);
      this.setWatched(index, 0);
    }
    if (select.kind !== 'prom') {
      this.put(cell, word ^ repair);
      if (!transfer.isWrite) transfer.duration += writeCycles(select, mode, WORD_BYTES);
    }
    return word ^ repair;
  }

  /** The offset in the storage of a word's check byte on 8-bit memory. */
  private checkByteOf({ select, index }: Cell): number {
    const bank = select.bank!;
    const bankSize = select.kind === 'prom' ? (this.control?.promBankSize ?? bank.size) : select.size;
    const offset = this.context.chip.assumed.checkBytes.offsetOf(index - bank.first, bankSize);
    return bank.first * WORD_BYTES + (offset & (bank.size - 1));
  }

  private putLanes(index: number, word: number, lanes: number): void {
    this.set(index, merge(this.storage.words[index], word, lanes), 0, lanes);
  }

  private set(index: number, word: number, syndrome: number, lanes: number): void {
    const { storage } = this;
    const watched = storage.marks[index] & WATCHED ? this.context.ledger.written('memory', index, lanes) : 0;
    if (storage.words[index] !== (word | 0) || storage.marks[index] !== syndrome) this.context.clock.changes++;
    storage.set(index, word, syndrome | watched);
  }

  private setWatched(index: number, watched: number): void {
    this.storage.set(index, this.storage.words[index], (this.storage.marks[index] & SYNDROME) | watched);
  }
}

/** The bus time of one write. */
export function writeCycles(select: ChipSelect, mode: EdacMode, size: number): number {
  const { width, kind, writeBeat, readBeat, read } = select;
  const beats = (bytes: number): number => (kind === 'io' ? 1 : Math.ceil((8 * bytes) / width));
  const checkByte = width === 8 && (mode.enabled || mode.flips) ? 1 : 0;
  const wholeWord = (beats(WORD_BYTES) + checkByte) * writeBeat;
  if (size === WORD_BYTES) return wholeWord;
  if (mode.corrects && kind !== 'prom') return read + checkByte * readBeat + wholeWord;
  return select.readModifyWrite && 8 * size < width ? readBeat + writeBeat : beats(size) * writeBeat;
}
