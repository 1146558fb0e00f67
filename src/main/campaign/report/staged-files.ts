import { closeSync, openSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { accessFile } from '../../files/file-errors';

interface StagedFile {
  readonly path: string;
  readonly draft: string;
  readonly descriptor: number;
}

export type Append = (text: string) => void;

/** Files that take their names only once all are written, so that a failed report leaves the last one whole. */
export class StagedFiles {
  private readonly files: StagedFile[] = [];

  constructor(private readonly folder: string) {}

  /** Starts a file with `start`, and returns the way to add more. */
  create(name: string, start: string): Append {
    const path = join(this.folder, name);
    const draft = `${path}.${process.pid}.part`;
    const descriptor = accessFile('write', path, () => openSync(draft, 'w'));
    this.files.push({ path, draft, descriptor });
    const append: Append = (text) => accessFile('write', path, () => writeFileSync(descriptor, text));
    append(start);
    return append;
  }

  publish(): void {
    for (const { path, draft } of this.files) accessFile('write', path, () => renameSync(draft, path));
  }

  /** Removes whatever was not published. */
  close(): void {
    for (const { draft, descriptor } of this.files) {
      closeSync(descriptor);
      rmSync(draft, { force: true });
    }
  }
}
