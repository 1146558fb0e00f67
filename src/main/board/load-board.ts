import { existsSync } from 'node:fs';
import { dirname, isAbsolute, join, parse, resolve } from 'node:path';
import { boardFileSchema } from '../../shared/board-file';
import { KIB } from '../../shared/quantity';
import { Refusal } from '../../shared/refusal';
import type { Board, StaticMemory } from '../../sim/board';
import { readJsonFile } from '../files/read-json';
import { ProjectFolder } from '../project/project-folder';
import { BUILT_IN_BOARDS, builtInBoard, DEFAULT_BOARD } from './built-in-boards';

const NO_SRAM: StaticMemory = { banks: 0, bankSize: 8 * KIB, width: 32, readWaitStates: 0, writeWaitStates: 0 };

/**
 * A built-in board by its name, or a board file. For a project, give its folder: a relative path starts there, and the
 * flash file must be inside it, since a program that nobody has vetted may write to it.
 */
export function loadBoard(nameOrPath: string = DEFAULT_BOARD, projectRoot?: string): Board {
  const builtIn = builtInBoard(nameOrPath);
  if (builtIn) return builtIn;

  const path = isAbsolute(nameOrPath) ? nameOrPath : join(projectRoot ?? '.', nameOrPath);
  const looksLikePath = /[./\\]/.test(nameOrPath);
  if (!nameOrPath || (!looksLikePath && !existsSync(path))) {
    const names = BUILT_IN_BOARDS.map(({ name }) => name).join(', ');
    throw new Refusal(`there is no board named "${nameOrPath}"; give ${names} or the path of a board file`);
  }
  const file = readJsonFile(path, boardFileSchema);
  const { name = parse(path).name, chip, clock, prom, sram = NO_SRAM, sdram, watchdogResets, dsu, pci } = file;
  if (prom.flash?.file) {
    const flashFile = resolve(dirname(path), prom.flash.file);
    prom.flash.file = projectRoot === undefined ? flashFile : new ProjectFolder(projectRoot).resolve(flashFile);
  }
  return { name, chip, clockHz: clock, prom, sram, sdram, watchdogResets, dsu, pci };
}
