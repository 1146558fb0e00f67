import { Refusal } from '../../shared/refusal';
import type { Board } from '../../sim/board';
import { ChipAccess } from './chip-access';
import { identify } from './identify';
import type { LinkBus } from './link-bus';
import { closingOnFailure, openLink } from './open-link';
import { setUpMemoryController } from './set-up';
import { Turns } from './turns';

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
  close(): Promise<void>;
}

function refuse(message: string): never {
  throw new Refusal(message);
}

/**
 * `link` is `serial:PORT[@BAUD]` or `tcp:HOST:PORT`. `warn` hears of a write that the line may have sent astray; without
 * it, that is a failure.
 */
export async function connect(
  link: string,
  board: Board,
  warn: (message: string) => void = refuse,
): Promise<BoardConnection> {
  const bus = await openLink(link, warn);
  await closingOnFailure(bus, async () => {
    const access = new ChipAccess(bus, board);
    await access.dsu.halt();
    await identify(bus, board);
    await prepareForRoutines(access);
  });
  const turns = new Turns();
  return { name: bus.name, ...wordAccess(bus, turns), close: () => turns.take(() => bus.channel.close()) };
}

/** While halted and identified. */
export async function prepareForRoutines(access: ChipAccess): Promise<void> {
  await access.dsu.leaveErrorMode();
  await access.watches.hold([]);
  await setUpMemoryController(access);
}

export type WordAccess = Pick<BoardConnection, 'readWords' | 'writeWords'>;

export function wordAccess(bus: LinkBus, turns = new Turns()): WordAccess {
  return {
    readWords: (address, count, { once = false } = {}) =>
      turns.take(() => (once ? bus.readOnce(address, count) : bus.readWords(address, count))),
    writeWords: (address, words, { verify = true } = {}) =>
      turns.take(() => (verify ? bus.writeWords(address, words) : bus.writeOnce(address, words))),
  };
}
