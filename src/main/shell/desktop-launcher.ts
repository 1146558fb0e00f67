/** Starts Electron from plain Node. */
import { spawn } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { PACKAGE_FOLDER } from '../locations';
import { PROJECT_VARIABLE, WINDOW_OPENED } from './desktop-contract';

export type DesktopOutcome =
  { readonly opened: true; readonly exitCode: number } | { readonly opened: false; readonly reason: string };

export function hasDisplay(): boolean {
  return process.platform !== 'linux' || Boolean(process.env.DISPLAY || process.env.WAYLAND_DISPLAY);
}

/** Looks without importing the package, which would start a download. */
export function findElectron(): string | undefined {
  for (const modules of createRequire(import.meta.url).resolve.paths('electron') ?? []) {
    const pointer = join(modules, 'electron/path.txt');
    if (!existsSync(pointer)) continue;
    const binary = join(modules, 'electron/dist', readFileSync(pointer, 'utf8').trim());
    if (existsSync(binary)) return binary;
  }
  return undefined;
}

/** Settles when the window has been closed, or at once with the reason why there is none. */
export async function runDesktop(projectRoot: string, electron = findElectron()): Promise<DesktopOutcome> {
  if (!hasDisplay()) return { opened: false, reason: 'there is no display' };
  if (!electron) return { opened: false, reason: 'Electron is not installed ("npx install-electron" fetches it)' };

  // The terminals of other Electron programs set ELECTRON_RUN_AS_NODE, which would leave ours without windows.
  const env = { ...process.env, ELECTRON_RUN_AS_NODE: undefined, [PROJECT_VARIABLE]: projectRoot };
  const child = spawn(electron, [PACKAGE_FOLDER], { env, stdio: ['ignore', 'pipe', 'inherit'] });
  let opened = false;
  createInterface(child.stdout).on('line', (line) => (opened ||= line === WINDOW_OPENED));
  return new Promise((resolve) => {
    child.on('error', (error) => resolve({ opened: false, reason: `Electron did not start (${error.message})` }));
    child.on('close', (status, signal) => {
      if (opened || status === 0) resolve({ opened: true, exitCode: status ?? 1 });
      else resolve({ opened: false, reason: `Electron ended with ${signal ?? `status ${status}`} before it opened` });
    });
  });
}
