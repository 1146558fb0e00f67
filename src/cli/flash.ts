/** `starboard flash`: writes an image to a board's flash through its debug link. */
import { createInterface } from 'node:readline';
import { loadBoard } from '../main/board/load-board';
import { readImage } from '../main/files/read-image';
import { programFlash, requireFlashable } from '../main/flash/program-flash';
import { connect } from '../main/link/connect';
import { messageOf, Refusal } from '../shared/refusal';
import { EXIT_STATUS, STATUS_BY_SIGNAL } from './exit-status';
import { openProgressBar } from './progress-bar';
import { say } from './say';
import { isSimulator } from './target-options';

export interface FlashCommandOptions {
  readonly target: string;
  readonly board?: string;
  readonly address?: number;
  readonly yes?: boolean;
}

/** Returns the exit status. */
export async function flash(path: string, options: FlashCommandOptions): Promise<number> {
  const board = loadBoard(options.board);
  const image = readImage(path, options.address);
  requireFlashable(board, image);
  if (isSimulator(options))
    throw new Refusal('flash needs a debug link; starboard serve puts a simulated board behind one');
  if (!options.yes && !process.stdin.isTTY)
    throw new Refusal('there is no terminal to ask on before erasing; give --yes');

  const link = await connect(options.target, board, (message) => say(`warning: ${message}`));
  // The first signal stops at a step from which nothing is lost. The same one again has its usual effect.
  const stopping = new AbortController();
  const { signal } = stopping;
  for (const [name, status] of Object.entries(STATUS_BY_SIGNAL)) process.once(name, () => stopping.abort(status));
  const bar = openProgressBar();
  try {
    const summary = await programFlash(link, board, image, {
      confirm: options.yes ? assumeYes : (question) => ask(question, signal),
      onProgress: ({ doing, done, total }) => bar.show(doing, done, total),
      signal,
    }).finally(bar.clear);
    say(`${summary}; reset the board to boot`);
    return 0;
  } catch (error) {
    say(messageOf(error));
    return signal.aborted ? (signal.reason as number) : EXIT_STATUS.refused;
  } finally {
    await link.close();
  }
}

async function assumeYes(question: string): Promise<boolean> {
  say(`${question} Yes.`);
  return true;
}

/** The end of input and Ctrl-C both mean no. */
async function ask(question: string, signal: AbortSignal): Promise<boolean> {
  process.stderr.write(`starboard: ${question} [y/N] `);
  const lines = createInterface({ input: process.stdin, signal });
  for await (const line of lines) {
    lines.close();
    return /^y(es)?$/i.test(line.trim());
  }
  process.stderr.write('\n');
  return false;
}
