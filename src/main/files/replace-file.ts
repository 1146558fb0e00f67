import { chmodSync, existsSync, realpathSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

/**
 * Gives a file new contents in one step, or leaves it as it was. A link stays a link, and permissions are kept.
 * The usual library for this ignores a short write, and so puts a cut file in place when the disk is full.
 */
export function replaceFile(path: string, contents: string | Uint8Array): void {
  const exists = existsSync(path);
  const real = exists ? realpathSync(path) : path;
  const stats = exists ? statSync(real) : undefined;
  // A device or a pipe cannot be replaced, only written.
  if (stats && !stats.isFile()) return writeFileSync(real, contents);
  const staged = join(dirname(real), `.${crypto.randomUUID()}.tmp`);
  try {
    writeFileSync(staged, contents, { flag: 'wx', flush: true, mode: stats?.mode });
    if (stats) chmodSync(staged, stats.mode);
    renameSync(staged, real);
  } catch (error) {
    rmSync(staged, { force: true });
    throw error;
  }
}
