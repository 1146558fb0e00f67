import { messageOf, Refusal } from '../../shared/refusal';

const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: 'no such file or folder',
  ENOTDIR: 'part of the path is not a folder',
  EISDIR: 'it is a folder',
  EACCES: 'permission denied',
  EPERM: 'permission denied',
  EROFS: 'the file system is read-only',
  ENOSPC: 'the disk is full',
  ERR_FS_FILE_TOO_LARGE: 'the file is too large',
};

type Action = 'read' | 'write';

export function fileRefusal(action: Action, path: string, error: unknown): Refusal {
  const cause = CAUSES[(error as NodeJS.ErrnoException).code ?? ''] ?? messageOf(error);
  return new Refusal(`cannot ${action} ${path}: ${cause}`, { cause: error });
}

/** Runs a file operation, and words its failure for the user. */
export function accessFile<Result>(action: Action, path: string, operation: () => Result): Result {
  try {
    return operation();
  } catch (error) {
    throw fileRefusal(action, path, error);
  }
}
