/** Two pseudo-terminals that socat joins, as a serial cable would. */
import { existsSync } from 'node:fs';
import { vi } from 'vitest';
import { startProcess } from './cli';
import { temporaryPath } from './toolchain';

export async function serialCable() {
  const ends = [temporaryPath('ttyA'), temporaryPath('ttyB')];
  const { child } = startProcess(
    'socat',
    ends.map((end) => `pty,raw,echo=0,link=${end}`),
  );
  await vi.waitUntil(() => ends.every((end) => existsSync(end)), { timeout: 30_000 });
  return { ends, pull: () => child.kill() };
}
