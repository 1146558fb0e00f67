import { startCli, type startProcess } from './cli';

/** Waits for a line on standard error, and returns the pattern's first group. Call it as soon as the process starts. */
export function saidBy({ child, ended }: ReturnType<typeof startProcess>, pattern: RegExp) {
  let said = '';
  return new Promise<string>((resolve, reject) => {
    child.stderr.on('data', (bytes) => {
      const match = pattern.exec((said += bytes));
      if (match) resolve(match[1]);
    });
    ended.then(() => reject(new Error(`ended without saying ${pattern}: ${said}`)));
  });
}

/** `starboard serve` on a free TCP port. `target` is the value for --target. */
export async function serveBoard(...options: string[]) {
  const board = startCli('serve', '--dsu', 'tcp:0', ...options);
  return { ...board, target: await saidBy(board, /its debug link is on (\S+)\n/) };
}
