/** Picks the errors and warnings out of what GCC, the assembler and the linker print. */
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import type { Problem } from '../../shared/build';
import type { ProjectFolder } from '../project/project-folder';

const LINKER_NAME = /^(?:[A-Za-z]:)?(?:[^:]*[-/\\])?ld(?:\.exe)?: ?/;
const PLACE = /^(?<path>.+?):(?<line>\d+):(?:(?<column>\d+):)? (?<rest>.*)$/;
const SEVERITY = /(?:^|: )(?:fatal )?(?<severity>error|warning): (?<message>.*)$/i;
/** The linker's commonest errors, which it prints without the word "error" and often without its name. */
const LINKER_ERROR = /(?:undefined reference to|multiple definition of) .*/;
/** Lines that only introduce or sum up others. */
const NO_NEWS = /: in function .*:$|ld returned \d+ exit status$|^\s/;

export function parseProblems(output: string, folder: ProjectFolder): Problem[] {
  const problems = stripVTControlCharacters(output)
    .split(/[\r\n]+/)
    .flatMap((line) => parseLine(line, folder) ?? []);
  // A header's problem is printed once for each file that includes it.
  return [...new Map(problems.map((problem) => [JSON.stringify(problem), problem])).values()];
}

function parseLine(line: string, folder: ProjectFolder): Problem | undefined {
  if (NO_NEWS.test(line)) return undefined;
  const text = line.replace(LINKER_NAME, '');
  const place = PLACE.exec(text)?.groups;
  const rest = place?.rest ?? text;
  const stated = SEVERITY.exec(rest)?.groups;
  const message = stated?.message ?? LINKER_ERROR.exec(rest)?.[0] ?? (text === line ? undefined : rest);
  if (message === undefined) return undefined;

  const severity = stated?.severity.toLowerCase() === 'warning' ? 'warning' : 'error';
  if (!place) return { severity, message };
  const path = folder.relative(place.path);
  if (path === undefined || !existsSync(join(folder.root, path))) {
    return { severity, message: `${place.path}:${place.line}: ${message}` };
  }
  return { severity, message, location: { path, line: Number(place.line), column: Number(place.column ?? 1) } };
}
