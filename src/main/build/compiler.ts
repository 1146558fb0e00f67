import { existsSync } from 'node:fs';
import { delimiter, isAbsolute, resolve } from 'node:path';

const DEBIAN_COMPILER = 'sparc64-linux-gnu-gcc';

/** Makes a compiler for 64-bit Linux produce plain SPARC V8 for bare metal. */
export const TARGET_FLAGS = [
  '-m32',
  '-mcpu=v8',
  // The chip has no quad-precision instructions.
  '-mlong-double-64',
  '-ffreestanding',
  '-fno-math-errno',
  '-fno-pie',
  '-fno-stack-protector',
];

/** Debian's 32-bit libgcc holds V8+ instructions, which this chip lacks, so no library is linked. */
export const LINK_FLAGS = ['-nostdlib', '-static', '-no-pie', '-Wl,--build-id=none,--nmagic'];

/** A name is looked up on PATH; a path starts at the project. */
export function findCompiler(nameOrPath: string = DEBIAN_COMPILER, projectRoot: string): string | undefined {
  // A relative entry of PATH would find a program that came with the project.
  const searched = (process.env.PATH ?? '').split(delimiter).filter(isAbsolute);
  const folders = /[/\\]/.test(nameOrPath) ? [projectRoot] : searched;
  const names = process.platform === 'win32' ? [`${nameOrPath}.exe`, nameOrPath] : [nameOrPath];
  return folders.flatMap((folder) => names.map((name) => resolve(folder, name))).find(existsSync);
}

export function missingCompilerMessage(nameOrPath?: string): string {
  if (nameOrPath) return `the compiler ${nameOrPath}, which starboard.json names, was not found`;
  return (
    `the SPARC compiler ${DEBIAN_COMPILER} is not on PATH; on Debian or Ubuntu run ` +
    '"sudo apt install gcc-sparc64-linux-gnu", or name another GCC under "compiler" in starboard.json'
  );
}
