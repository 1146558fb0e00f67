import { PlainState } from '../stateful';
import { SimulatorError } from '../types';
import { Wire } from './wire';

/** The debug UART's scaler cannot go below one tick per cycle. */
const SHORTEST_BIT_CYCLES = 8;

/** The serial port at the other end of the cable. It listens at the rate at which it last sent. */
export class HostPort extends PlainState<{ bitCycles: number }> {
  readonly toChip = new Wire();
  readonly fromChip = new Wire();
  /** Like the other UARTs' output, this has left the machine and is no part of its state. */
  private received: number[] = [];

  constructor(private readonly clockHz: number) {
    super({ bitCycles: 0 });
  }

  send(now: number, baud: number, bytes: Uint8Array): void {
    const fastest = this.clockHz / SHORTEST_BIT_CYCLES;
    if (!(baud >= 1 && baud <= fastest)) {
      throw new SimulatorError(`the debug link cannot run at ${baud} baud; this clock allows 1 to ${fastest}`);
    }
    this.state.bitCycles = this.clockHz / baud;
    this.toChip.send(now, this.state.bitCycles, bytes);
  }

  /** Handles the next event of `fromChip`. As most drivers do, it hands on a byte that lacks its stop bit. */
  listen(): void {
    const event = this.fromChip.takeEvent();
    if (event.kind === 'frame') this.received.push(event.byte);
    else if (this.state.bitCycles > 0) this.fromChip.beginFrame(this.state.bitCycles);
  }

  take(): Uint8Array {
    return Uint8Array.from(this.received.splice(0));
  }

  override restore(saved: unknown): void {
    super.restore(saved);
    this.received = [];
  }
}
