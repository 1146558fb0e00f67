import { fileURLToPath } from 'node:url';
import { buildC } from './toolchain';

const PROGRAMS = fileURLToPath(new URL('../programs', import.meta.url));

/** Builds the body of a `main` that may use test/programs/console.h. The body is line 3 of program.c. */
export function buildMain(body: string): string {
  return buildC(`#include "console.h"\nint main(void) {\n${body}\nreturn 0; }`, { flags: ['-I', PROGRAMS] });
}
