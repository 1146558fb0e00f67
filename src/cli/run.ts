/** `starboard run`: one program on the simulator, with the standard streams as its console. */
import { ConsoleRouter } from '../main/run/console-router';
import { findProgram } from '../main/run/find-program';
import { openReport, type RunOutcome } from '../main/run/report-file';
import { openSimulator, type SimulatorOptions } from '../main/target/simulator-target';
import type { Target } from '../main/target/target';
import type { TargetState } from '../shared/target';
import { EXIT_STATUS } from './exit-status';
import { openKeyboard } from './keyboard';
import { say } from './say';
import { openScreen } from './screen';

export interface RunOptions {
  readonly board?: string;
  readonly engine: NonNullable<SimulatorOptions['engine']>;
  readonly console?: number;
  readonly maxTime?: number;
  readonly realTime?: boolean;
  readonly report?: string;
  readonly address?: number;
}

const STATUS_BY_SIGNAL = {
  SIGHUP: EXIT_STATUS.hungUp,
  SIGINT: EXIT_STATUS.interrupted,
  SIGTERM: EXIT_STATUS.terminated,
};
const STATUS_BITS = 0xff;
const HALT_PATIENCE_MS = 10_000;

/** Returns the exit status. */
export async function run(imageOrProject: string, options: RunOptions): Promise<number> {
  const { engine, maxTime: maxSeconds, realTime } = options;
  const { image, board, warning } = await findProgram(imageOrProject, options.board, (text) =>
    process.stderr.write(text),
  );
  if (warning) say(warning);

  let end: (outcome: RunOutcome | Error) => void;
  const ending = new Promise<RunOutcome | Error>((resolve) => (end = resolve));
  const interrupt = (exitCode: number): void => end({ stop: 'interrupted', exitCode });

  const screen = openScreen(() => interrupt(EXIT_STATUS.outputClosed));
  const router: ConsoleRouter = new ConsoleRouter(
    { sendToUart: (uart, bytes) => target.sendToUart(uart, bytes), write: screen.write, warn: say },
    options.console,
  );
  const target = await openSimulator(
    { board, engine },
    {
      onConsole: (uart, bytes) => router.onOutput(uart, bytes),
      onStartedUp: () => router.onStartedUp(),
      onState(state) {
        const outcome = outcomeOf(state);
        if (outcome) end(outcome);
      },
    },
  );
  const keyboard = openKeyboard(
    (bytes) => router.input(bytes),
    () => interrupt(EXIT_STATUS.interrupted),
  );

  let outcome;
  let stopCatchingSignals;
  try {
    await target.load(image, options.address);
    const inputs = options.board ? [image, options.board] : [image];
    const writeReport = options.report === undefined ? undefined : openReport(options.report, inputs);
    stopCatchingSignals = catchSignals(interrupt);
    keyboard.takeOverTerminal();
    await target.resume({ maxSeconds, realTime });

    outcome = await ending;
    if (outcome instanceof Error) throw outcome;
    await haltOrGiveUp(target);
    writeReport?.({ ...outcome, image, board: board.name, engine, ...(await target.progress()) });
  } finally {
    keyboard.close();
    stopCatchingSignals?.();
    await target.close();
  }

  // Whoever stops a run does not want to wait for a reader that is stuck.
  const isAbandoned = outcome.stop === 'interrupted' && outcome.exitCode !== EXIT_STATUS.outputClosed;
  if (isAbandoned && process.stdout.writableLength > 0) process.exit(outcome.exitCode);
  await screen.flush();
  if (outcome.message) say(outcome.message);
  return processStatus(outcome.exitCode);
}

/** Ctrl-C must end the command even if the simulator is stuck. */
function haltOrGiveUp(target: Target): Promise<void> {
  return new Promise((resolve, reject) => {
    setTimeout(() => reject(new Error('the simulator does not answer')), HALT_PATIENCE_MS).unref();
    target.halt().then(resolve, reject);
  });
}

function outcomeOf(state: TargetState): RunOutcome | Error | undefined {
  switch (state.kind) {
    case 'exited':
      return { stop: 'exit', exitCode: state.exitCode, message: state.message };
    case 'crashed':
      return { stop: 'error-mode', exitCode: EXIT_STATUS.crashed, message: state.message };
    case 'limit':
      return { stop: 'limit', exitCode: EXIT_STATUS.limit, message: 'stopped at the time limit' };
    case 'failed':
      return new Error(state.message);
    default:
      return undefined;
  }
}

/** Returns a function that gives the signals their usual effect again. */
function catchSignals(onSignal: (status: number) => void): () => void {
  const listener = (signal: keyof typeof STATUS_BY_SIGNAL): void => onSignal(STATUS_BY_SIGNAL[signal]);
  const signals = Object.keys(STATUS_BY_SIGNAL);
  for (const signal of signals) process.once(signal, listener);
  return () => signals.forEach((signal) => process.off(signal, listener));
}

/** A process has eight bits of status, and a failure must not be cut down to success. */
function processStatus(exitCode: number): number {
  const lowBits = exitCode & STATUS_BITS;
  if (lowBits !== 0 || exitCode === 0) return lowBits;
  say(`the program's status ${exitCode} does not fit in 8 bits; exiting with 1`);
  return 1;
}
