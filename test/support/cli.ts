/** Runs the built command line, as a user would. */
import { spawn } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { onTestFinished } from 'vitest';

export const CLI = fileURLToPath(new URL('../../out/main/cli.js', import.meta.url));

export function startProcess(command: string, parameters: string[]) {
  const child = spawn(command, parameters);
  onTestFinished(() => void child.kill('SIGKILL'));
  const seen = { stdout: '', stderr: '' };
  child.stdout.on('data', (bytes) => (seen.stdout += bytes.toString('latin1')));
  child.stderr.on('data', (bytes) => (seen.stderr += bytes));
  child.stdin.on('error', () => {});
  const ended = new Promise((resolve) => child.on('close', (status) => resolve({ status, ...seen })));
  const printed = (text: string) =>
    new Promise((resolve, reject) => {
      const check = () => seen.stdout.includes(text) && resolve(seen.stdout);
      child.stdout.on('data', check);
      check();
      ended.then(() => reject(new Error(`ended without printing ${text}: ${JSON.stringify(seen)}`)));
    });
  return { child, ended, printed };
}

export function startCli(...parameters: string[]) {
  return startProcess(process.execPath, [CLI, ...parameters]);
}

/** Resolves to `{ status, stdout, stderr }`; stdout has one character per byte. */
export function runCli(parameters: string[], input: string | Uint8Array = '') {
  const { child, ended } = startCli(...parameters);
  child.stdin.end(input);
  return ended;
}
