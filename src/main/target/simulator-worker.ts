/** The entry point of the simulator's thread. */
import { createBirpc } from 'birpc';
import { parentPort, workerData } from 'node:worker_threads';
import { DebugSimulation } from './debug-simulation';
import type { DebugTarget } from './debug-target';
import type { SimulatorEvents, SimulatorOptions } from './simulation';

if (!parentPort) throw new Error('this file runs only as a worker thread');
const port = parentPort;

const simulation: DebugTarget = new DebugSimulation(workerData as SimulatorOptions, {
  onState: (state) => void owner.onState(state),
  onConsole: (uart, bytes) => owner.onConsole(uart, bytes),
  onStartedUp: () => owner.onStartedUp(),
  onEvents: (events) => owner.onEvents(events),
});

const owner = createBirpc<SimulatorEvents, DebugTarget>(simulation, {
  post: (message) => port.postMessage(message),
  on: (listener) => port.on('message', listener),
  bind: 'functions',
  eventNames: ['onState'],
  // Output waits for as long as its reader does.
  timeout: -1,
});
