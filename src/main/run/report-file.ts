/** The file of `starboard run --report`. */
import { closeSync, openSync, statSync, writeFileSync } from 'node:fs';
import { Refusal } from '../../shared/refusal';
import type { Progress } from '../../shared/target';
import { accessFile } from '../files/file-errors';

const REPORT_VERSION = 1;

export interface RunOutcome {
  readonly stop: 'exit' | 'error-mode' | 'limit' | 'interrupted';
  /** The program's own status after `exit`; else the command's. */
  readonly exitCode: number;
  readonly message?: string;
}

export interface Report extends RunOutcome, Progress {
  readonly image: string;
  readonly board: string;
  readonly engine: string;
}

/**
 * Opens the file now, so that a wrong path is refused before a long run and not after it.
 * `inputs` are the run's own files, which the report must not replace.
 */
export function openReport(path: string, inputs: readonly string[]): (report: Report) => void {
  const descriptor = accessFile('write', path, () => {
    if (inputs.some((input) => isSameFile(input, path))) throw new Refusal('it is an input of this run');
    return openSync(path, 'w');
  });
  return (report) =>
    accessFile('write', path, () => {
      writeFileSync(descriptor, `${JSON.stringify({ version: REPORT_VERSION, ...report }, null, 2)}\n`);
      closeSync(descriptor);
    });
}

function isSameFile(...paths: [string, string]): boolean {
  const [first, second] = paths.map((path) => statSync(path, { bigint: true, throwIfNoEntry: false }));
  return first !== undefined && first.dev === second?.dev && first.ino === second.ino;
}
