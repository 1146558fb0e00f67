import { existsSync } from 'node:fs';
import { isAbsolute, join, parse } from 'node:path';
import bm3803 from '../../../resources/boards/bm3803.json';
import { boardFileSchema, type BoardFile } from '../../shared/board-file';
import { Refusal } from '../../shared/refusal';
import type { Board } from '../../sim/board';
import { readJsonFile } from '../files/read-json';

export const DEFAULT_BOARD = 'bm3803';

const BUILT_IN_BOARDS = new Map<string, unknown>([[DEFAULT_BOARD, bm3803]]);

/** A built-in board by its name, or a board file. A relative path starts at the folder `relativeTo`. */
export function loadBoard(nameOrPath: string = DEFAULT_BOARD, relativeTo = '.'): Board {
  const builtIn = BUILT_IN_BOARDS.get(nameOrPath.toLowerCase());
  if (builtIn) return toBoard(boardFileSchema.parse(builtIn), nameOrPath);

  const path = isAbsolute(nameOrPath) ? nameOrPath : join(relativeTo, nameOrPath);
  const looksLikePath = /[./\\]/.test(nameOrPath);
  if (!looksLikePath && !existsSync(path)) {
    const names = [...BUILT_IN_BOARDS.keys()].join(', ');
    throw new Refusal(`there is no board named "${nameOrPath}"; give ${names} or the path of a board file`);
  }
  return toBoard(readJsonFile(path, boardFileSchema), parse(path).name);
}

function toBoard({ name, chip, clock, prom, sram, sdram }: BoardFile, defaultName: string): Board {
  return { name: name ?? defaultName, chip, clockHz: clock, prom, sram, sdram };
}
