/** The files that a run writes. */
import { closeSync, openSync, statSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { Refusal } from '../../shared/refusal';
import { accessFile } from '../files/file-errors';

export interface OutputFile {
  write(text: string): void;
  close(): void;
}

/** Opens the file now, so that a wrong path is refused before a long run and not after it. */
export function openOutput(path: string): OutputFile {
  const descriptor = accessFile('write', path, () => openSync(path, 'w'));
  return {
    write: (text) => accessFile('write', path, () => writeFileSync(descriptor, text)),
    close: () => accessFile('write', path, () => closeSync(descriptor)),
  };
}

/** No output may replace an input of the run, or another output. */
export function refuseClashes(inputs: (string | undefined)[], outputs: (string | undefined)[]): void {
  const uses = new Map(inputs.map((path) => [path && identityOf(path), 'an input']));
  for (const path of outputs) {
    const identity = path && identityOf(path);
    if (!identity) continue;
    if (uses.has(identity)) throw new Refusal(`cannot write ${path}: it is ${uses.get(identity)} of this run`);
    uses.set(identity, 'already an output');
  }
}

/** Undefined for a device or a pipe, which may well be shared. */
function identityOf(path: string): string | undefined {
  try {
    const file = statSync(path, { bigint: true });
    return file.isFile() ? `${file.dev}:${file.ino}` : undefined;
  } catch {
    return resolve(path);
  }
}
