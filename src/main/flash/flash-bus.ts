/** How the chips of one bank sit on the PROM bus, and so where AMD's commands go. */
import { WORD_BYTES } from '../../sim/bits';
import { Code } from '../../sim/memory/flash/commands';
import type { RegisterWrite } from '../prom/start-state';
import { bytesOf, roundDown, roundUp } from '../prom/words';
import type { FlashLink } from './flash-link';

export interface ChipMode {
  readonly bytes: 1 | 2;
  /** A 16-bit chip that is used 8 bits wide has one more address line, below the others. */
  readonly hasByteLine: boolean;
}

export const CHIP_MODES: readonly ChipMode[] = [
  { bytes: 2, hasByteLine: false },
  { bytes: 1, hasByteLine: true },
  { bytes: 1, hasByteLine: false },
];

const PLAIN_ADDRESSES = { first: 0x555, second: 0x2aa, query: 0x55 } as const;
const BYTE_LINE_ADDRESSES = { first: 0xaaa, second: 0x555, query: 0xaa } as const;

export class FlashBus {
  /** Side by side. */
  readonly chips: number;

  constructor(
    private readonly link: FlashLink,
    readonly start: number,
    private readonly busBytes: number,
    readonly mode: ChipMode,
  ) {
    this.chips = busBytes / mode.bytes;
  }

  get reset(): RegisterWrite[] {
    return [this.cycle(this.start, Code.reset)];
  }

  get query(): RegisterWrite[] {
    return [this.cycleAt('query', Code.query)];
  }

  /** A command behind its unlock sequence. */
  command(code: number): RegisterWrite[] {
    return [...this.unlock, this.cycleAt('first', code)];
  }

  eraseSector(address: number): RegisterWrite[] {
    return [...this.command(Code.erase), ...this.unlock, this.cycle(address, Code.sectorErase)];
  }

  /** Entries of the query or autoselect table, each as one value for each chip. */
  async readTable(first: number, count: number, base = this.start): Promise<number[][]> {
    const stride = this.busBytes * (this.mode.hasByteLine ? 2 : 1);
    const start = roundDown(first * stride, WORD_BYTES);
    const end = roundUp((first + count) * stride, WORD_BYTES);
    const bytes = bytesOf(await this.link.readWords(base + start, (end - start) / WORD_BYTES));
    return Array.from({ length: count }, (_, index) => this.byChip(bytes.subarray((first + index) * stride - start)));
  }

  /** What each chip gives at an address just now: its data, or its status while it is busy. */
  async poll(address: number): Promise<number[]> {
    return this.byChip(bytesOf(await this.link.readWords(address, 1, { once: true })));
  }

  private byChip(bytes: Uint8Array): number[] {
    const size = this.mode.bytes;
    return Array.from({ length: this.chips }, (_, chip) => Buffer.from(bytes).readUIntBE(chip * size, size));
  }

  private get unlock(): RegisterWrite[] {
    return [this.cycleAt('first', Code.unlock1), this.cycleAt('second', Code.unlock2)];
  }

  private cycleAt(name: keyof typeof PLAIN_ADDRESSES, code: number): RegisterWrite {
    const addresses = this.mode.hasByteLine ? BYTE_LINE_ADDRESSES : PLAIN_ADDRESSES;
    return this.cycle(this.start + addresses[name] * this.busBytes, code);
  }

  /** Every chip gets the code. */
  private cycle(address: number, code: number): RegisterWrite {
    let value = 0;
    for (let chip = 0; chip < this.chips; chip++) value = (value << (8 * this.mode.bytes)) | code;
    return { address, value: value >>> 0 };
  }
}
