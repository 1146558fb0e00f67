/** The lines that were typed at the console, kept from one day to the next. Newest first, as readline has them. */
import { existsSync, mkdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { splitLines } from '../../formats/text';
import { accessFile } from '../files/file-errors';
import { replaceFile } from '../files/replace-file';
import { userDataFolder } from '../locations';

export const HISTORY_LINES = 1000;

const historyFile = (): string => join(userDataFolder(), 'monitor-history');

export function readHistory(): string[] {
  const path = historyFile();
  const text = existsSync(path) ? accessFile('read', path, () => readFileSync(path, 'utf8')) : '';
  return splitLines(text).filter(Boolean).reverse().slice(0, HISTORY_LINES);
}

export function saveHistory(lines: readonly string[]): void {
  const path = historyFile();
  accessFile('write', path, () => {
    mkdirSync(dirname(path), { recursive: true });
    replaceFile(path, `${lines.toReversed().join('\n')}\n`);
  });
}
