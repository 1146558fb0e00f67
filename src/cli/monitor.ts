/** `starboard monitor`: the console, fed by options, by a pipe or by a person. */
import { createInterface } from 'node:readline';
import { loadBoard } from '../main/board/load-board';
import { Monitor } from '../main/monitor/monitor';
import { messageOf, Refusal } from '../shared/refusal';
import { openBench, type Bench, type BenchOptions } from './debug-bench';
import { EXIT_STATUS } from './exit-status';
import { openKeyboard } from './keyboard';
import { converse } from './monitor-terminal';
import { say } from './say';

export interface MonitorOptions extends BenchOptions {
  readonly execute?: readonly string[];
  readonly interactive?: boolean;
}

/** Returns the exit status. */
export async function monitor(options: MonitorOptions): Promise<number> {
  const board = loadBoard(options.board);
  const bench = await openBench(board, options);
  const { target, print, sendToConsole } = bench;
  const console = new Monitor({ target, board, onLog: print, sendToConsole });
  const { execute = [], interactive = execute.length === 0 } = options;
  try {
    const work =
      interactive && process.stdin.isTTY
        ? converse(console, bench, execute)
        : runBatch(console, bench, execute, interactive);
    return await Promise.race([bench.abandoned, work]);
  } finally {
    console.session.hasQuit = true;
    await console.interrupt().catch((error: unknown) => say(messageOf(error)));
    if (process.stdin.isRaw) process.stdin.setRawMode(false);
    process.stdin.destroy();
    await bench.close();
  }
}

/** Standard input holds more commands, or else is the program's. */
async function runBatch(
  console: Monitor,
  bench: Bench,
  commands: readonly string[],
  readsMore: boolean,
): Promise<number> {
  const interruption = new AbortController();
  const { signal } = interruption;
  const interrupt = (): void => {
    interruption.abort();
    // A run tells where it halted. Anything else, such as a long load, is ended by closing the target.
    if (!console.session.isRunning) bench.abandon(EXIT_STATUS.interrupted);
    console.interrupt().catch((error: unknown) => say(messageOf(error)));
  };
  process.once('SIGINT', interrupt);
  if (!readsMore) openKeyboard(bench.sendToConsole, interrupt);

  for await (const [place, line] of linesOf(commands, readsMore, signal)) {
    await console.execute(line, bench).catch((error: unknown) => {
      throw new Refusal(`${place}: ${messageOf(error)}`);
    });
    if (signal.aborted || console.session.hasQuit) break;
  }
  return signal.aborted ? EXIT_STATUS.interrupted : 0;
}

/** Each line, after what names it in a message. */
async function* linesOf(
  commands: readonly string[],
  readsMore: boolean,
  signal: AbortSignal,
): AsyncGenerator<[string, string]> {
  for (const command of commands) yield [`-e "${command}"`, command];
  if (!readsMore) return;
  let number = 0;
  for await (const line of createInterface({ input: process.stdin, crlfDelay: Infinity, signal })) {
    yield [`line ${++number}`, line];
  }
}
