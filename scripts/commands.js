/** Shared by the set-up scripts, which run before any package is installed and so use only Node itself. */
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('..', import.meta.url));

export function say(message) {
  console.error(`starboard: ${message}`);
}

export function fail(message, status = 1) {
  say(message);
  process.exit(status);
}

/** Returns the exit status. */
export function tryRun(program, parameters, options = {}) {
  const { status, error } = spawnSync(program, parameters, { cwd: ROOT, stdio: 'inherit', ...options });
  if (error) say(`${program}: ${error.message}`);
  return status ?? 1;
}

export function run(program, parameters, options) {
  const status = tryRun(program, parameters, options);
  if (status !== 0) fail(`"${[program, ...parameters].join(' ')}" failed`, status);
}

export function npm(...parameters) {
  // On Windows npm is a batch file, which only a shell can start.
  run('npm', parameters, { shell: process.platform === 'win32' });
}

export function findProgram(name) {
  const file = process.platform === 'win32' ? `${name}.exe` : name;
  return (process.env.PATH ?? '')
    .split(delimiter)
    .map((folder) => join(folder, file))
    .find(existsSync);
}

/** The tools need a newer Node than the product does; npm installs it as a package. */
export function toolingNode() {
  const node = join(ROOT, 'node_modules/node/bin', process.platform === 'win32' ? 'node.exe' : 'node');
  return existsSync(node) ? node : process.execPath;
}
