/** The editor's view of a project's files. */
import { isUtf8 } from 'node:buffer';
import { createHash } from 'node:crypto';
import {
  accessSync,
  constants,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  statSync,
  type Dirent,
} from 'node:fs';
import { dirname, join, posix } from 'node:path';
import type { FolderEntry, SaveResult, TextFile } from '../../shared/project';
import { Refusal } from '../../shared/refusal';
import { accessFile } from '../files/file-errors';
import { replaceFile } from '../files/replace-file';
import type { ProjectFolder } from './project-folder';

const MAX_TEXT_MIB = 16;
const MIB = 1024 * 1024;
const HIDDEN_NAMES = new Set(['.git', '.svn', '.DS_Store']);
const DELETED_REVISION = 'deleted';
const NAME_ORDER = new Intl.Collator(undefined, { numeric: true });

export function listFolder(folder: ProjectFolder, path: string): FolderEntry[] {
  const real = folder.resolve(path);
  return accessFile('read', path, () => readdirSync(real, { withFileTypes: true }))
    .filter(({ name }) => !HIDDEN_NAMES.has(name))
    .map((entry) => ({ name: entry.name, path: posix.join(path, entry.name), isFolder: leadsToFolder(real, entry) }))
    .sort((a, b) => Number(b.isFolder) - Number(a.isFolder) || NAME_ORDER.compare(a.name, b.name));
}

export function readTextFile(folder: ProjectFolder, path: string): TextFile {
  const bytes = readBytes(folder.resolve(path), path);
  if (bytes.includes(0)) throw new Refusal(`${path} is a binary or UTF-16 file, which the editor cannot show`);
  const readOnly = !isUtf8(bytes);
  // The byte-order mark stays in the text, so that saving puts it back.
  const text = new TextDecoder(readOnly ? 'gb18030' : 'utf-8', { ignoreBOM: true }).decode(bytes);
  return { text, revision: revisionOf(bytes), readOnly };
}

/** Synchronous, so that no other save can come between the look at the disk and the write. */
export function saveTextFile(folder: ProjectFolder, path: string, text: string, revision: string): SaveResult {
  const real = folder.resolve(path);
  const exists = existsSync(real);
  const onDisk = exists ? revisionOf(readBytes(real, path)) : DELETED_REVISION;
  if (onDisk !== revision) return { saved: false, revision: onDisk };

  const bytes = Buffer.from(text);
  accessFile('write', path, () => {
    // Renaming over a file would ignore its write protection.
    if (exists) accessSync(real, constants.W_OK);
    mkdirSync(dirname(real), { recursive: true });
    replaceFile(real, bytes);
  });
  return { saved: true, revision: revisionOf(bytes) };
}

function readBytes(real: string, path: string): Buffer {
  const status = accessFile('read', path, () => statSync(real));
  if (!status.isFile()) throw new Refusal(`${path} is not an ordinary file`);
  if (status.size > MAX_TEXT_MIB * MIB) throw new Refusal(`${path} is over the editor's limit of ${MAX_TEXT_MIB} MiB`);
  return accessFile('read', path, () => readFileSync(real));
}

function leadsToFolder(parent: string, entry: Dirent): boolean {
  const path = join(parent, entry.name);
  return entry.isSymbolicLink() ? existsSync(path) && statSync(path).isDirectory() : entry.isDirectory();
}

function revisionOf(bytes: Uint8Array): string {
  return createHash('sha256').update(bytes).digest('hex');
}
