/** The framing of GDB's remote protocol: `$payload#checksum`. Text has one character per byte. */

/** A packet this long crosses a 115200-baud debug link well within GDB's patience of two seconds. */
export const PACKET_BYTES = 0x1000;
export const ACK = '+';
export const NAK = '-';

const START = '$';
const END = '#';
const INTERRUPT = '\x03';
const CHECKSUM_DIGITS = 2;
const ESCAPED = /\}(.)/gs;
const ESCAPE_MASK = 0x20;
const BYTE_VALUES = 256;
/** GDB does not split a `monitor` command or a list of features to fit. */
const LONGEST_PAYLOAD = 16 * PACKET_BYTES;

export type Incoming =
  { readonly kind: 'packet'; readonly payload: string } | { readonly kind: 'damaged' | 'interrupt' | 'nak' };

/** No reply of ours has a character that would need escaping. */
export const frame = (payload: string): string => START + payload + END + checksumOf(payload);

export const unescapeBinary = (text: string): Buffer =>
  Buffer.from(
    text.replace(ESCAPED, (_, escaped: string) => String.fromCharCode(escaped.charCodeAt(0) ^ ESCAPE_MASK)),
    'latin1',
  );

function checksumOf(payload: string): string {
  const sum = Buffer.from(payload, 'latin1').reduce((total, byte) => total + byte, 0);
  return (sum % BYTE_VALUES).toString(16).padStart(CHECKSUM_DIGITS, '0');
}

export class PacketReader {
  /** Undefined between packets, as is the checksum before its mark. */
  private payload?: string;
  private checksum?: string;

  read(text: string): Incoming[] {
    return [...text].flatMap((character) => this.take(character) ?? []);
  }

  private take(character: string): Incoming | undefined {
    if (character === START) {
      // Also in the middle of a packet, whose end must then have been lost.
      [this.payload, this.checksum] = ['', undefined];
    } else if (this.payload === undefined) {
      if (character === INTERRUPT) return { kind: 'interrupt' };
      if (character === NAK) return { kind: 'nak' };
    } else if (this.checksum !== undefined) {
      this.checksum += character;
      if (this.checksum.length === CHECKSUM_DIGITS) return this.finish(this.payload, this.checksum);
    } else if (character === END) {
      this.checksum = '';
    } else if (this.payload.length <= LONGEST_PAYLOAD) {
      this.payload += character;
    }
    return undefined;
  }

  private finish(payload: string, checksum: string): Incoming {
    this.payload = undefined;
    const isWhole = payload.length <= LONGEST_PAYLOAD && checksum.toLowerCase() === checksumOf(payload);
    return isWhole ? { kind: 'packet', payload } : { kind: 'damaged' };
  }
}
