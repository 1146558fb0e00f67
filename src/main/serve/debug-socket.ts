/** The board's debug connector: what hosts send goes to the simulated debug UART, in order, and its answers go back. */
import { KIB } from '../../shared/quantity';
import type { Machine } from '../../sim/machine';
import type { ByteStream, StreamEvents } from '../ports/byte-stream';

/** The host's end of the debug link. */
export interface DebugCable extends ByteStream {
  /** Holds the line low, after all that was written before. */
  sendBreak(): void;
}

export type CableEvents = Pick<StreamEvents, 'onData'>;

interface Host extends CableEvents {
  readonly baud: number;
  isPluggedIn: boolean;
  unreadBytes: number;
}

interface Signal {
  readonly host: Host;
  /** A break has none. */
  readonly bytes?: Uint8Array;
  readonly onSent?: () => void;
}

/** A host that sends faster than the wire carries, or reads slower, is made to wait. */
const MOST_BUFFERED_BYTES = 64 * KIB;

export class DebugSocket {
  private readonly queue: Signal[] = [];
  /** The host that sent last. Answers to one that has left never reach the next. */
  private listener?: Host;

  /** `wake` is called when `feed` may have more to do. */
  constructor(
    private readonly machine: Machine,
    private readonly wake: () => void,
  ) {}

  plugIn(events: CableEvents, baud: number): DebugCable {
    const host: Host = { onData: (bytes) => events.onData(bytes), baud, isPluggedIn: true, unreadBytes: 0 };
    const send = (signal: Omit<Signal, 'host'>): void => {
      if (host.isPluggedIn) this.queue.push({ host, ...signal });
      else signal.onSent?.();
      this.wake();
    };
    return {
      connected: Promise.resolve(),
      write: (bytes) => new Promise((onSent) => send({ bytes: Uint8Array.from(bytes), onSent })),
      sendBreak: () => send({}),
      close: async () => {
        host.isPluggedIn = false;
        this.wake();
      },
    };
  }

  /** Puts on the wire as much as it has room for. */
  feed(): void {
    while (this.queue.length > 0 && this.hasRoomFor(this.queue[0])) {
      const { host, bytes, onSent } = this.queue.shift()!;
      this.listener = host;
      if (bytes) this.machine.apply({ kind: 'dsu', signal: 'bytes', bytes, baud: host.baud });
      else this.machine.apply({ kind: 'dsu', signal: 'break' });
      onSent?.();
    }
  }

  deliver(): void {
    const bytes = this.machine.hardware.dsu.takeOutput();
    const host = this.listener;
    if (bytes.length === 0 || !host?.isPluggedIn) return;
    host.unreadBytes += bytes.length;
    void Promise.resolve(host.onData(bytes)).then(() => {
      host.unreadBytes -= bytes.length;
      if (this.queue.length > 0) this.wake();
    });
  }

  /** A board that is off takes all that is sent, and answers nothing. */
  discard(): void {
    for (const { onSent } of this.queue.splice(0)) onSent?.();
  }

  private hasRoomFor({ host }: Signal): boolean {
    const { dsu } = this.machine.hardware;
    if (host !== this.listener) return !dsu.linkIsBusy;
    return dsu.pendingInput < MOST_BUFFERED_BYTES && (!host.isPluggedIn || host.unreadBytes < MOST_BUFFERED_BYTES);
  }
}
