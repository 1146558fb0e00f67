import { ALL_BITS, hex, WORD_BYTES } from '../bits';
import { PlainState } from '../stateful';
import type { Bridge } from './bridge';
import { lanesOf, realign } from './byte-lanes';
import { PCI_WARNING } from './context';
import { wholeWords } from './pci-bus';
import type { Failure } from './pci-bus';
import { DMA_CONTROL } from './registers';
import type { Actor } from './scheduler';
import type { Space } from './types';

const { TRANSFER_SIZE, COMMAND, PCI_INTERRUPT, STOP, START } = DMA_CONTROL;

type Channel = 'WDMA' | 'RDMA';
type Ending = 'END' | 'ABORT' | 'PARITY_ERROR' | 'AHB_ERROR';

/** The manual's table 6-4. Interrupt acknowledge (0) and special cycle (1) have no address. */
const COMMANDS: Record<Channel, Record<number, Space | 'broadcast'>> = {
  RDMA: { 0b0000: 'broadcast', 0b0010: 'io', 0b0110: 'memory', 0b1010: 'config', 0b1100: 'memory' },
  WDMA: { 0b0001: 'broadcast', 0b0011: 'io', 0b0111: 'memory', 0b1011: 'config' },
};
const TITLES: Record<Channel, string> = { WDMA: 'write DMA', RDMA: 'read DMA' };
const LARGEST_TRANSFER = 0xfffffc;

interface DmaState {
  dueAt: number;
  bytesLeft: number;
  /** What to report once the burst that is on the bus is over. */
  ending: Ending | null;
  failure: Failure | null;
}

/** The part of a transfer that one burst moves. An offset is that of the first byte in its word. */
interface Piece {
  readonly space?: Space;
  readonly bytes: number;
  readonly pci: number;
  readonly pciOffset: number;
  readonly ahb: number;
  readonly ahbOffset: number;
}

const IDLE: DmaState = { dueAt: Infinity, bytesLeft: 0, ending: null, failure: null };

const bytesIn = (words: number, offset: number, most: number): number =>
  Math.max(0, Math.min(most, words * WORD_BYTES - offset));

/** Write DMA moves data from the AHB to PCI, and read DMA the other way. */
export class DmaChannel extends PlainState<DmaState> implements Actor {
  constructor(
    readonly name: Channel,
    private readonly bridge: Bridge,
    private readonly tellHost: () => void,
    private readonly ramIsNarrow: boolean,
  ) {
    super({ ...IDLE });
    const { registers } = bridge;
    registers.writers[`${name}_CONTROL`] = (value) => this.writeControl(value);
    for (const address of [`${name}_PCI_ADDR`, `${name}_AHB_ADDR`] as const) {
      registers.writers[address] = (value) =>
        this.isBusy ? this.warn(`is running; the write to ${address} is lost`) : registers.store(address, value);
    }
  }

  get dueAt(): number {
    return this.state.dueAt;
  }

  act(): void {
    if (this.state.ending) this.finish(this.state.ending);
    else this.moveBurst();
  }

  /** Ends the transfer, if there is one, after the burst that is on the bus. */
  abort(): void {
    if (this.isBusy) this.state.ending ??= 'ABORT';
  }

  reset(): void {
    Object.assign(this.state, IDLE);
  }

  private get isBusy(): boolean {
    return this.state.dueAt !== Infinity;
  }

  private get control(): number {
    return this.bridge.registers.peek(`${this.name}_CONTROL`);
  }

  private set control(value: number) {
    this.bridge.registers.store(`${this.name}_CONTROL`, value);
  }

  private get space(): Space | 'broadcast' | undefined {
    return COMMANDS[this.name][COMMAND.get(this.control)];
  }

  private writeControl(value: number): void {
    if (!this.isBusy) {
      this.control = value & ~STOP.mask;
      if (START.isSet(value)) this.start(STOP.isSet(value));
    } else if (STOP.isSet(value)) {
      this.control |= STOP.mask;
      this.abort();
    } else {
      this.warn(`is running; the write to ${this.name}_CONTROL is lost`);
    }
  }

  private start(isStopped: boolean): void {
    const { context, bus } = this.bridge;
    const { state, space } = this;
    const size = TRANSFER_SIZE.get(this.control);
    Object.assign(state, IDLE, { dueAt: context.clock.cycles + context.assumed.slaveCycles, bytesLeft: size });
    if (isStopped) {
      this.abort();
    } else if (!space || size === 0 || size > LARGEST_TRANSFER) {
      const mistake = space ? `cannot move ${size} bytes` : `has no command ${COMMAND.get(this.control)}`;
      this.warn(`${mistake}, and aborts`);
      this.abort();
    } else if (space === 'config' && !bus.isReady) {
      this.warn('starts a configuration cycle before BridgePCIReady; a real card may not answer yet');
    } else if (!this.keepsByteOrder(size)) {
      this.warn(`of ${size} bytes is not aligned as the manual asks; the chip may garble them, which is not simulated`);
    }
  }

  /** The rules at the end of the manual's section 6.8. */
  private keepsByteOrder(size: number): boolean {
    const { pciOffset, ahbOffset } = this.nextPiece();
    const all = pciOffset | ahbOffset | size;
    return this.ramIsNarrow ? all % WORD_BYTES === 0 : pciOffset === ahbOffset || all % 2 === 0;
  }

  private nextPiece(): Piece {
    const { registers, context } = this.bridge;
    const space = this.space === 'broadcast' ? undefined : this.space;
    const [pci, ahb] = [registers.peek(`${this.name}_PCI_ADDR`), registers.peek(`${this.name}_AHB_ADDR`)];
    // In a configuration cycle the two low bits are its type.
    const [pciOffset, ahbOffset] = [space === 'config' ? 0 : pci % WORD_BYTES, ahb % WORD_BYTES];
    const bytes = bytesIn(context.assumed.burstWords, pciOffset, this.state.bytesLeft);
    return { space, bytes, pci: pci - pciOffset, pciOffset, ahb: ahb - ahbOffset, ahbOffset };
  }

  private moveBurst(): void {
    const { registers, context, ahb } = this.bridge;
    const { state, name } = this;
    const piece = this.nextPiece();
    const moved = name === 'WDMA' ? this.toPci(piece) : this.fromPci(piece);
    state.dueAt = Math.max(state.dueAt, ahb.doneAt);
    state.bytesLeft -= moved;
    registers.store(`${name}_PCI_ADDR`, piece.pci + piece.pciOffset + moved);
    registers.store(`${name}_AHB_ADDR`, piece.ahb + piece.ahbOffset + moved);
    if (context.assumed.sizeCountsDown) this.control = TRANSFER_SIZE.with(this.control, state.bytesLeft);
    if (state.failure) state.ending = state.failure === 'parity-error' ? 'PARITY_ERROR' : 'ABORT';
    else if (moved < piece.bytes) state.ending = 'AHB_ERROR';
    else if (state.bytesLeft === 0) state.ending = 'END';
  }

  /** Returns how many bytes arrived, as does `fromPci`. */
  private toPci({ space, bytes, pci, pciOffset, ahb, ahbOffset }: Piece): number {
    const source = this.bridge.ahb.read(ahb, Math.ceil((ahbOffset + bytes) / WORD_BYTES));
    const fetched = bytesIn(source.length, ahbOffset, bytes);
    if (fetched === 0) return 0;
    const data = realign(source, ahbOffset, pciOffset, fetched);
    const outcome = this.bridge.transfer({ space, address: pci, lanes: lanesOf(pciOffset, fetched), data });
    this.state.dueAt = outcome.endsAt;
    // Nobody claims a special cycle, and that is its normal end.
    if (!space) return fetched;
    this.state.failure = outcome.failure ?? null;
    return bytesIn(outcome.words.length, pciOffset, fetched);
  }

  private fromPci(piece: Piece): number {
    const { space, bytes, pci, pciOffset } = piece;
    const lanes = lanesOf(pciOffset, bytes);
    const { words, failure, endsAt } = this.bridge.transfer({ space, address: pci, lanes });
    Object.assign(this.state, { dueAt: endsAt, failure: failure ?? null });
    const arrived = bytesIn(words.length, pciOffset, bytes);
    const fills = space === 'config' && failure === 'master-abort' && this.bridge.context.assumed.emptySlotReadsOnes;
    if (!fills) return this.store(words, arrived, piece);
    const padded = wholeWords(lanes.length).map((_, i) => words[i] ?? ALL_BITS);
    return Math.min(arrived, this.store(padded, bytes, piece));
  }

  private store(words: number[], bytes: number, { pciOffset, ahb, ahbOffset }: Piece): number {
    const data = realign(words, pciOffset, ahbOffset, bytes);
    const failedAt = lanesOf(ahbOffset, bytes).findIndex(
      (lanes, i) => !this.bridge.ahb.write(ahb + i * WORD_BYTES, data[i], lanes, i > 0),
    );
    return failedAt < 0 ? bytes : bytesIn(failedAt, ahbOffset, bytes);
  }

  private finish(ending: Ending): void {
    const { registers } = this.bridge;
    const { name, space } = this;
    const { failure } = this.state;
    this.reset();
    this.control &= ~(START.mask | STOP.mask);
    // That is how a scan of the bus finds an empty slot.
    const isExpected = space === 'config' && failure === 'master-abort';
    if (!failure || isExpected) registers.raise(`${name}_${ending}`);
    else registers.raiseFailure(`${name}_${ending}`, TITLES[name], registers.peek(`${name}_PCI_ADDR`), failure);
    if (ending === 'END' && PCI_INTERRUPT.isSet(this.control)) this.tellHost();
  }

  private warn(text: string): void {
    const { context, registers } = this.bridge;
    const address = registers.peek(`${this.name}_PCI_ADDR`);
    context.journal.warn(PCI_WARNING, () => `${TITLES[this.name]} at PCI address ${hex(address)} ${text}`);
  }
}
