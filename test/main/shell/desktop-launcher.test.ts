/** A shell script stands in for Electron here: this checks the launcher, not the window. */
import { chmodSync } from 'node:fs';
import { afterEach, beforeEach, expect, it, vi } from 'vitest';
import { PROJECT_VARIABLE, WINDOW_OPENED } from '../../../src/main/shell/desktop-contract';
import { runDesktop } from '../../../src/main/shell/desktop-launcher';
import { temporaryFile } from '../../support/toolchain';

function standIn(script: string) {
  const path = temporaryFile('electron', `#!/bin/sh\n${script}\n`);
  chmodSync(path, 0o755);
  return path;
}

beforeEach(() => void vi.stubEnv('DISPLAY', 'unused'));
afterEach(() => void vi.unstubAllEnvs());

it('names the project, and passes on the status of a window that opened', async () => {
  vi.stubEnv('ELECTRON_RUN_AS_NODE', '1');
  const checks = `[ "$${PROJECT_VARIABLE}" = "/my project" ] && [ -z "$ELECTRON_RUN_AS_NODE" ]`;
  const electron = standIn(`${checks} && echo "${WINDOW_OPENED}"; exit 3`);
  expect(await runDesktop('/my project', electron)).toEqual({ opened: true, exitCode: 3 });
});

it('gives the reason when no window opened', async () => {
  expect(await runDesktop('/project', standIn('exit 127'))).toEqual({
    opened: false,
    reason: 'Electron ended with status 127 before it opened',
  });
});
