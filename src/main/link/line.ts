/** A cable to a board. Unlike the streams of src/main/ports, it dials out, and may be able to send a break. */
import type { LinkAddress } from './link-address';

export interface Line {
  write(bytes: Uint8Array): void;
  /** False if this line cannot, as a pty or a TCP connection cannot. */
  sendBreak(): Promise<boolean>;
  close(): Promise<void>;
}

export interface LineEvents {
  onData(bytes: Uint8Array): void;
  /** The line carries nothing after this. */
  onLost(cause: string): void;
}

/** Code for serial ports loads only when needed, to keep start-up short. */
export async function openLine(address: LinkAddress, events: LineEvents): Promise<Line> {
  if (address.kind === 'tcp') return (await import('./tcp-line')).openTcpLine(address, events);
  return (await import('./serial-line')).openSerialLine(address, events);
}
