const AUTOBAUD_BYTE = 0x55;
/** What a real serial port makes of a break. */
const NUL = 0;
const SILENCE_MS = 50;

/** A pty carries no break. A host sends one before its 0x55, so a 0x55 that comes alone after a silence implies it. */
export class ImpliedBreaks {
  private lastHeardMs = -Infinity;

  constructor(private readonly nowMs: () => number = () => performance.now()) {}

  /** To be called with all that arrives, as it does. */
  oneComesBefore(bytes: Uint8Array): boolean {
    const now = this.nowMs();
    const isAloneAfterSilence = bytes.length === 1 && now - this.lastHeardMs >= SILENCE_MS;
    if (!(isAloneAfterSilence && bytes[0] === NUL)) this.lastHeardMs = now;
    return isAloneAfterSilence && bytes[0] === AUTOBAUD_BYTE;
  }
}
