import { Worker } from 'node:worker_threads';

/** The build puts the worker beside this module. */
const WORKER_FILE = 'simulator-worker.js';

let spare: Worker | undefined;

const startThread = (): Worker => new Worker(new URL(WORKER_FILE, import.meta.url));

/** Starting a thread is a third of a short run, so it can begin while the caller is still loading. */
export function warmUpThread(): void {
  spare ??= startThread().on('error', () => (spare = undefined));
  spare.unref();
}

/** Its first message must be the simulator's options. */
export function takeThread(): Worker {
  const worker = spare ?? startThread();
  spare = undefined;
  worker.ref();
  return worker;
}
