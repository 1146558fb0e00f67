/** What a command of the console is. It knows no terminal, so that the IDE and GDB can run the same ones. */
import type { Session } from './session';

/** Whoever gave a command. */
export interface User {
  print(line: string): void;
  /** Missing where nobody can answer, as in a pipe. */
  confirm?(question: string): Promise<boolean>;
  readonly progress?: { show(doing: string, done: number, total: number): void; clear(): void };
}

export interface Context extends User {
  readonly session: Session;
  readonly commands: readonly Command[];
  /** Aborted by Ctrl-C. */
  readonly signal: AbortSignal;
  /** Runs the commands of a file. */
  runBatch(path: string): Promise<void>;
}

export type Completion = 'file' | 'symbol' | 'register' | 'chip-register' | 'command' | readonly string[];

export interface Command {
  readonly name: string;
  readonly aliases?: readonly string[];
  /** What follows the name, as help shows it. */
  readonly usage: string;
  readonly summary: string;
  readonly details?: readonly string[];
  /** The fewest and the most words that may follow. */
  readonly words: readonly [number, number];
  /** The rest of the line is one word, quotes and all, as a C expression needs. */
  readonly isVerbatim?: boolean;
  /** By position. */
  readonly completes?: readonly Completion[];
  /** The GDB command to use in its place, where going behind GDB's back would mislead it. */
  readonly inGdb?: string;
  run(context: Context, words: readonly string[]): Promise<void> | void;
}
