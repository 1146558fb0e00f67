import { decodeText, splitLines } from '../../formats/text';
import { readWholeFile } from '../ports/file-streams';

const NUMBER_WIDTH = 5;

/** The lines from `first` to `last` that the file has, numbered. */
export function sourceLines(path: string, first: number, last: number): string[] {
  const lines = splitLines(decodeText(readWholeFile(path)));
  if (lines.at(-1) === '') lines.pop();
  const from = Math.max(first, 1);
  return lines.slice(from - 1, last).map((text, i) => `${String(from + i).padStart(NUMBER_WIDTH)}  ${text}`);
}
