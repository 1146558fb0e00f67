import { Refusal } from '../../shared/refusal';
import type { Board } from '../../sim/board';
import type { DebugTarget } from '../target/debug-target';
import type { TargetEvents } from '../target/target';

export interface BoardOptions {
  /** The debug link: `serial:PORT[@BAUD]` or `tcp:HOST:PORT`. */
  readonly link: string;
  readonly board: Board;
  /** The port that UART1 is wired to, written as `link` is. */
  readonly console?: string;
}

/** Attaches without disturbing a running program. Only for the main thread, as serial ports are. */
export async function openBoard({ link, board }: BoardOptions, events: TargetEvents): Promise<DebugTarget> {
  events.onState({ kind: 'empty' });
  throw new Refusal(`cannot reach ${board.name} on ${link}: the debug link is not built yet`);
}
