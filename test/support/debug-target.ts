import { DebugSimulation } from '../../src/main/target/debug-simulation';
import type { SimulatorOptions } from '../../src/main/target/simulation';
import type { TargetEvents } from '../../src/main/target/target';
import { TEST_BOARD } from './machine';

const HISTORY_BYTES = 64 * 1024 * 1024;

/** The simulator in this thread, with a history, paused at the program's entry. */
export async function debugTargetFor(
  imagePath: string,
  options: Partial<SimulatorOptions> = {},
  events: Partial<TargetEvents> = {},
) {
  const target = new DebugSimulation(
    { board: TEST_BOARD, historyBytes: HISTORY_BYTES, ...options },
    { onState() {}, onConsole() {}, ...events },
  );
  await target.load(imagePath);
  return target;
}
