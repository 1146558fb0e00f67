/** The entry point of the simulator's thread. */
import { createBirpc } from 'birpc';
import { setFlagsFromString } from 'node:v8';
import { parentPort } from 'node:worker_threads';
import { DebugSimulation } from './debug-simulation';
import type { DebugTarget } from './debug-target';
import type { SimulatorEvents, SimulatorOptions } from './simulation';

/** Later versions read branch hints unasked, and one that has dropped the flag would complain of it. */
const LAST_V8_WITH_HINTS_OFF = 13;

if (!parentPort) throw new Error('this file runs only as a worker thread');
const port = parentPort;

if (parseInt(process.versions.v8) <= LAST_V8_WITH_HINTS_OFF) setFlagsFromString('--experimental-wasm-branch-hinting');

port.once('message', (options: SimulatorOptions) => {
  const simulation: DebugTarget = new DebugSimulation(options, {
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
});
