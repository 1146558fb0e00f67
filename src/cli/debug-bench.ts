/** What `gdb` and `monitor` share: a target with standard output as its console, and an orderly end. */
import { eventText } from '../main/run/event-text';
import { ConsoleRouter } from '../main/run/console-router';
import type { DebugTarget } from '../main/target/debug-target';
import { openTarget, type TargetOptions } from '../main/target/open-target';
import { EXIT_STATUS } from './exit-status';
import { openProgressBar, type ProgressBar } from './progress-bar';
import { say } from './say';
import { openScreen } from './screen';
import { parseConsole, showLoadProgress, type TargetChoice } from './target-options';

export interface BenchOptions extends TargetChoice, Pick<TargetOptions, 'engine'> {
  readonly board?: string;
  /** In bytes. */
  readonly history?: number;
}

export interface Bench {
  readonly target: DebugTarget;
  /** Settles with an exit status when the command must end: at a signal, or when nobody reads its output. */
  readonly abandoned: Promise<number>;
  abandon(status: number): void;
  /** A line of our own, which never starts in the middle of one of the program's. */
  print(line: string): void;
  endLine(): void;
  readonly progress: ProgressBar;
  sendToConsole(bytes: Uint8Array): Promise<void>;
  close(): Promise<void>;
}

const NEWLINE = 0x0a;

export async function openBench(board: TargetOptions['board'], options: BenchOptions): Promise<Bench> {
  const { uart, port } = parseConsole(options);
  let abandon: (status: number) => void;
  const abandoned = new Promise<number>((resolve) => (abandon = resolve));
  const screen = openScreen(() => abandon(EXIT_STATUS.outputClosed));

  let isMidLine = false;
  const write = (bytes: Uint8Array): Promise<void> => {
    if (bytes.length > 0) isMidLine = bytes.at(-1) !== NEWLINE;
    return screen.write(bytes);
  };
  const endLine = (): void => void (isMidLine && write(Uint8Array.of(NEWLINE)));
  const router = new ConsoleRouter({ sendToUart: (...input) => target.sendToUart(...input), write, warn: say }, uart);
  const target: DebugTarget = await openTarget(
    options.target,
    { board, engine: options.engine, console: port, reversible: true, historyBytes: options.history },
    {
      onState() {},
      onConsole: (number, bytes) => router.onOutput(number, bytes),
      onStartedUp: () => router.onStartedUp(),
      onEvents: (events) => events.forEach((event) => say(eventText(event))),
      onLoadProgress: showLoadProgress,
    },
  );
  // Closing the target takes our breakpoints out of a board's memory, so no first signal may skip it.
  process.once('SIGHUP', () => abandon(EXIT_STATUS.hungUp)).once('SIGTERM', () => abandon(EXIT_STATUS.terminated));

  return {
    target,
    abandoned,
    abandon: (status) => abandon(status),
    endLine,
    progress: openProgressBar(),
    print(line) {
      endLine();
      void write(Buffer.from(`${line}\n`));
    },
    sendToConsole: (bytes) => router.input(bytes),
    async close() {
      await target.close();
      const status = await Promise.race([abandoned, screen.flush()]);
      // Whoever stops the command does not want to wait for a reader that is stuck.
      if (status !== undefined && process.stdout.writableLength > 0) process.exit(status);
    },
  };
}
