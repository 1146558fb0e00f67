/** Builds SPARC programs for tests, in a temporary folder that goes when the importing test file ends. */
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll } from 'vitest';
import { compile, START_UP_SOURCES, TOOL_PREFIX } from '../../bench/compile';

export { FOR_QEMU, QEMU, QEMU_ARGUMENTS, WORKLOADS } from '../../bench/compile';

export interface BuildOptions {
  /** Link with the workloads' start-up code, which calls `main` (bench/workloads/board.h). Else define `_start`. */
  startUp?: boolean;
  flags?: string[];
  /** The text of a linker script. The default places the program at 0x40000000. */
  linkerScript?: string;
}

let root: string | undefined;
afterAll(() => root && rmSync(root, { recursive: true, force: true }));

/** A path in a new, empty folder. */
export function temporaryPath(name: string): string {
  root ??= mkdtempSync(join(tmpdir(), 'starboard-test-'));
  return join(mkdtempSync(join(root, 'case-')), name);
}

export function temporaryFile(name: string, content: string | Uint8Array): string {
  const path = temporaryPath(name);
  writeFileSync(path, content);
  return path;
}

/** Returns the path of the ELF file. */
export function buildFiles(sources: string[], { startUp = true, flags = [], linkerScript }: BuildOptions = {}): string {
  const elf = temporaryPath('program.elf');
  const script = linkerScript && temporaryFile('program.ld', linkerScript);
  compile(startUp ? [...START_UP_SOURCES, ...sources] : sources, elf, flags, script);
  return elf;
}

/** With the start-up code, unless told otherwise. */
export function buildC(text: string, options?: BuildOptions): string {
  return buildFiles([temporaryFile('program.c', text)], options);
}

/** Without the start-up code, unless told otherwise. */
export function buildAssembly(text: string, options?: BuildOptions): string {
  return buildFiles([temporaryFile('program.S', `${text}\n`)], { startUp: false, ...options });
}

/** Runs objcopy, readelf, nm or the like, and returns what it prints. */
export function binutil(tool: string, ...parameters: string[]): string {
  return execFileSync(TOOL_PREFIX + tool, parameters, { encoding: 'utf8', maxBuffer: Infinity });
}
