import { onTestFinished } from 'vitest';
import { Monitor } from '../../src/main/monitor/monitor';
import { DebugSimulation } from '../../src/main/target/debug-simulation';
import { TEST_BOARD } from './machine';

const HISTORY_BYTES = 64 * 1024 * 1024;

/** A console on a simulator in this thread. `type` returns what the last of its lines printed. */
export async function monitorFor(elf?: string) {
  const seen = { console: '', log: [] as string[] };
  const target = new DebugSimulation(
    { board: TEST_BOARD, historyBytes: HISTORY_BYTES },
    { onState() {}, onConsole: (_, bytes) => void (seen.console += Buffer.from(bytes).toString()) },
  );
  onTestFinished(() => target.close());
  const monitor = new Monitor({
    target,
    board: TEST_BOARD,
    onLog: (line) => void seen.log.push(line),
    sendToConsole: (bytes) => target.sendToUart(1, bytes),
  });
  const type = async (...lines: string[]) => {
    const printed: string[] = [];
    for (const line of lines) {
      printed.length = 0;
      await monitor.execute(line, { print: (text) => void printed.push(text) });
    }
    return printed.join('\n');
  };
  if (elf) await type(`load "${elf}"`);
  return { monitor, target, type, seen };
}
