import { Refusal } from '../../shared/refusal';
import type { Board } from '../../sim/board';

export interface WriteOptions {
  /**
   * False for what does not read back as it was written, such as a command to a flash chip. Each word is then sent
   * once and only its framing is checked, so the caller has to verify the effect.
   */
  readonly verify?: boolean;
}

/** A halted, identified board whose memory controller is set from the board file. Failures are `Refusal`s. */
export interface BoardConnection {
  /** Such as `serial:/dev/ttyUSB0@115200`. */
  readonly name: string;
  /** Reads until two readings agree. `once` is for words that change as they are read, such as a flash's status. */
  readWords(address: number, count: number, options?: { readonly once?: boolean }): Promise<number[]>;
  writeWords(address: number, words: readonly number[], options?: WriteOptions): Promise<void>;
  /** Leaves the processor halted. */
  close(): Promise<void>;
}

/** `link` is `serial:PORT[@BAUD]` or `tcp:HOST:PORT`. */
export async function connect(link: string, board: Board): Promise<BoardConnection> {
  throw new Refusal(`cannot reach ${board.name} on ${link}: the debug link is not built yet`);
}
