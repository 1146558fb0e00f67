/** A line to the outside, whatever carries it. */
import type { Duplex } from 'node:stream';

export interface ByteStream {
  /** Settles when the other end is there, so that nothing written is lost. */
  readonly connected: Promise<void>;
  /** Settles when there is room for more. A failure goes to `onFailure`. */
  write(bytes: Uint8Array): Promise<void>;
  /** Lets out what was written, as far as the other end takes it. */
  close(): Promise<void>;
}

export interface StreamEvents {
  /** No more is read until a returned promise settles. */
  onData(bytes: Uint8Array): void | Promise<void>;
  /** One line for the user, such as where to connect. */
  onNotice(message: string): void;
  /** The stream carries nothing after this. The message is one line, and names the port. */
  onFailure(error: Error): void;
}

/** Reads at the pace of `onData`. */
export function readPaced(source: Duplex, { onData }: StreamEvents): void {
  source.on('data', (bytes: Buffer) => {
    source.pause();
    // A small Buffer is a view of a shared pool, all of which a message to a thread would copy.
    void Promise.resolve(onData(new Uint8Array(bytes))).then(() => source.resume());
  });
}
