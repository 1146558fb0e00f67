/** test/programs/nested.c, and what follows from its text. */
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { binutil, buildFiles } from './toolchain';

export const NESTED = fileURLToPath(new URL('../programs/nested.c', import.meta.url));
/** inner gives 3, middle adds 2, and outer 100. */
export const NESTED_STATUS = 105;

export const buildNested = (...flags: string[]) => buildFiles([NESTED], { flags: ['-O0', ...flags] });

/** The number of the line with this comment. */
export const lineOf = (comment: string) =>
  readFileSync(NESTED, 'utf8')
    .split('\n')
    .findIndex((line) => line.includes(`/* ${comment} */`)) + 1;

export const addressIn = (elf: string, symbol: string) =>
  parseInt(new RegExp(`^(\\w+) \\w ${symbol}$`, 'm').exec(binutil('nm', elf))![1], 16);
