import { PlainState } from '../stateful';

const DATA_BITS = 8;
/** 8N1: a start bit, the data from its low bit, and a stop bit. */
export const FRAME_BITS = DATA_BITS + 2;
const STOP_BIT = FRAME_BITS - 1;
/** A receiver looks at the middle of each bit. */
const MIDDLE = 0.5;
/** The line rests high this long after a break, so that the next start bit has an edge. */
const MARK_CYCLES = 16;

/** Bytes back to back, or a break: one long low bit. Times are in cycles, with fractions. */
interface Signal {
  readonly start: number;
  readonly bitCycles: number;
  readonly bytes?: Uint8Array;
}

export type WireEvent =
  | { readonly kind: 'edge'; readonly at: number; readonly beginsBreak: boolean }
  | { readonly kind: 'frame'; readonly byte: number; readonly hasStopBit: boolean };

interface WireState {
  signals: Signal[];
  freeAt: number;
  heardUpTo: number;
  /** The receiver's bit time, while it is in a frame that began at `heardUpTo`. Otherwise 0. */
  frameBitCycles: number;
}

const bitsOf = ({ bytes }: Signal): number => (bytes ? bytes.length * FRAME_BITS : 1);
const timeOf = ({ start, bitCycles }: Signal, bit: number): number => start + bit * bitCycles;
const bitAt = ({ start, bitCycles }: Signal, time: number): number => Math.floor((time - start) / bitCycles);

function isHigh(signal: Signal, bit: number): boolean {
  if (bit < 0 || bit >= bitsOf(signal)) return true;
  if (!signal.bytes) return false;
  const frame = (1 << STOP_BIT) | (signal.bytes[Math.floor(bit / FRAME_BITS)] << 1);
  return ((frame >> (bit % FRAME_BITS)) & 1) !== 0;
}

/** One direction of a serial cable. The receiver samples levels at its own rate, so a wrong rate garbles. */
export class Wire extends PlainState<WireState> {
  constructor() {
    super({ signals: [], freeAt: 0, heardUpTo: 0, frameBitCycles: 0 });
  }

  /** The bytes follow whatever is still on the wire. They must not be changed afterwards. */
  send(now: number, bitCycles: number, bytes: Uint8Array): void {
    if (bytes.length > 0) this.append(now, bitCycles, bytes);
  }

  sendBreak(now: number, cycles: number): void {
    this.append(now, cycles);
    this.state.freeAt += MARK_CYCLES;
  }

  /** Bytes whose start bit is still to come. */
  waitingBytes(now: number): number {
    const waiting = (signal: Signal): number =>
      Math.max(0, (signal.bytes?.length ?? 0) - Math.max(0, Math.floor(bitAt(signal, now) / FRAME_BITS) + 1));
    return this.state.signals.reduce((sum, signal) => sum + waiting(signal), 0);
  }

  /** When the frame being received ends, or else the line next falls. */
  nextEvent(): number {
    const { signals, heardUpTo, frameBitCycles } = this.state;
    if (frameBitCycles > 0) return heardUpTo + (STOP_BIT + MIDDLE) * frameBitCycles;
    for (const signal of signals) {
      for (let bit = Math.max(0, bitAt(signal, heardUpTo)); bit < bitsOf(signal); bit++) {
        const falls = isHigh(signal, bit - 1) && !isHigh(signal, bit);
        if (falls && timeOf(signal, bit) > heardUpTo) return timeOf(signal, bit);
      }
    }
    return Infinity;
  }

  /** Moves on to the next event. */
  takeEvent(): WireEvent {
    const { state } = this;
    const at = this.nextEvent();
    const event: WireEvent =
      state.frameBitCycles > 0
        ? this.sampleFrame()
        : { kind: 'edge', at, beginsBreak: this.signalAt(at)?.bytes === undefined };
    state.heardUpTo = at;
    state.frameBitCycles = 0;
    while (state.signals.length > 0 && timeOf(state.signals[0], bitsOf(state.signals[0])) <= at) state.signals.shift();
    return event;
  }

  /** Takes the edge just heard for a start bit, unless it is too short to be one. */
  beginFrame(bitCycles: number): boolean {
    if (this.levelAt(this.state.heardUpTo + MIDDLE * bitCycles)) return false;
    this.state.frameBitCycles = bitCycles;
    return true;
  }

  private append(now: number, bitCycles: number, bytes?: Uint8Array): void {
    const signal = { start: Math.max(now + 1, this.state.freeAt), bitCycles, bytes };
    this.state.signals.push(signal);
    this.state.freeAt = timeOf(signal, bitsOf(signal));
  }

  private sampleFrame(): WireEvent {
    const { heardUpTo, frameBitCycles } = this.state;
    const sample = (bit: number): boolean => this.levelAt(heardUpTo + (bit + MIDDLE) * frameBitCycles);
    let byte = 0;
    for (let bit = 0; bit < DATA_BITS; bit++) if (sample(bit + 1)) byte |= 1 << bit;
    return { kind: 'frame', byte, hasStopBit: sample(STOP_BIT) };
  }

  private signalAt(time: number): Signal | undefined {
    return this.state.signals.find((signal) => time < timeOf(signal, bitsOf(signal)));
  }

  private levelAt(time: number): boolean {
    const signal = this.signalAt(time);
    return !signal || isHigh(signal, bitAt(signal, time));
  }
}
