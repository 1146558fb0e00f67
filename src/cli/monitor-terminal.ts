/** The console at a terminal: line editing, history, completion, and keys for the running program. */
import { createInterface } from 'node:readline';
import { PassThrough } from 'node:stream';
import { readHistory, saveHistory, HISTORY_LINES } from '../main/monitor/history';
import type { Monitor } from '../main/monitor/monitor';
import { messageOf } from '../shared/refusal';
import type { Bench } from './debug-bench';
import { say } from './say';

const PROMPT = 'starboard> ';
const INTERRUPT_KEY = 0x03; // Ctrl-C

/** A command that fails is told of, and the next one is asked for. Returns the exit status. */
export async function converse(monitor: Monitor, bench: Bench, firstCommands: readonly string[]): Promise<number> {
  const { stdin, stdout } = process;
  const tell = (error: unknown): void => say(messageOf(error));
  // The editor gets its keys through us, since those typed during a run are the program's.
  const keys = new PassThrough();
  const editor = createInterface({
    input: keys,
    output: stdout.isTTY ? stdout : process.stderr,
    terminal: true,
    history: readHistory(),
    historySize: HISTORY_LINES,
    completer: (line: string) => monitor.complete(line),
  });
  const lines = editor[Symbol.asyncIterator]();
  let isAsking = false;
  let isClosed = false;
  const ask = async (prompt: string): Promise<string | undefined> => {
    bench.endLine();
    editor.setPrompt(prompt);
    if (!isClosed) editor.prompt(true);
    isAsking = true;
    const { done, value } = await lines.next();
    isAsking = false;
    return done ? undefined : value;
  };
  const confirm = async (question: string): Promise<boolean> =>
    /^y(es)?$/i.test((await ask(`${question} [y/N] `))?.trim() ?? '');
  const interrupt = (): void => void monitor.interrupt().catch(tell);

  let history: readonly string[] | undefined;
  editor.on('history', (entries) => (history = entries)).on('close', () => (isClosed = true));
  editor.on('SIGINT', () => {
    editor.write(null, { ctrl: true, name: 'e' });
    editor.write(null, { ctrl: true, name: 'u' });
    editor.write('\n');
  });
  process.on('SIGINT', interrupt);
  stdin
    .setRawMode(true)
    .on('error', () => keys.end())
    .on('end', () => keys.end())
    .on('close', () => keys.end());
  stdin.on('data', (bytes: Buffer) => {
    if (!isAsking && bytes.includes(INTERRUPT_KEY)) interrupt();
    else if (monitor.session.isRunning) void bench.sendToConsole(new Uint8Array(bytes));
    else keys.write(bytes);
  });

  const run = (line: string): Promise<boolean> =>
    monitor.execute(line, { print: bench.print, progress: bench.progress, confirm }).then(
      () => true,
      (error: unknown) => (bench.endLine(), tell(error), false),
    );
  const { name, chip } = await bench.target.describe();
  bench.print(`${chip} on ${name}. "help" lists the commands; Ctrl-C halts a run; Ctrl-D leaves.`);
  for (const command of firstCommands) if (monitor.session.hasQuit || !(await run(command))) break;
  while (!monitor.session.hasQuit) {
    const line = await ask(PROMPT);
    if (line === undefined) bench.print('');
    await run(line ?? 'quit');
  }
  editor.close();
  try {
    if (history) saveHistory(history);
  } catch (error) {
    tell(error);
  }
  return 0;
}
