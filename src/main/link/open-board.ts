import type { Board } from '../../sim/board';
import type { DebugTarget } from '../target/debug-target';
import type { TargetEvents } from '../target/target';
import { BoardConsole } from './board-console';
import { BoardTarget, CONSOLE_UART } from './board-target';
import { ChipAccess } from './chip-access';
import { openLink } from './open-link';

export interface BoardOptions {
  /** The debug link: `serial:PORT[@BAUD]` or `tcp:HOST:PORT`. */
  readonly link: string;
  readonly board: Board;
  /** The port that the program's console is wired to, written as `link` is. Its bytes count as UART1's. */
  readonly console?: string;
}

/** Attaches without disturbing a running program. Only for the main thread, as serial ports are. */
export async function openBoard(options: BoardOptions, events: TargetEvents): Promise<DebugTarget> {
  // These are about the link, and have no place in the program.
  const warn = (message: string): void =>
    void events.onEvents?.([{ kind: 'warning', warning: 'link', message, cycle: 0, pc: 0 }]);
  const bus = await openLink(options.link, warn);
  const console = new BoardConsole();
  try {
    if (options.console) await console.open(options.console, (bytes) => events.onConsole(CONSOLE_UART, bytes), warn);
    const target = new BoardTarget(new ChipAccess(bus, options.board), console, events, warn);
    await target.attach();
    return target;
  } catch (error) {
    await Promise.all([console.close(), bus.channel.close()]);
    throw error;
  }
}
