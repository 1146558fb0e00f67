import { STATUS_BY_SIGNAL } from './exit-status';

export class Interruption extends Error {
  constructor(readonly status: number) {
    super('interrupted');
  }
}

/** Aborts with an `Interruption`. The same signal a second time has its usual effect. */
export function abortOnSignals(): AbortSignal {
  const controller = new AbortController();
  for (const [name, status] of Object.entries(STATUS_BY_SIGNAL)) {
    process.once(name, () => controller.abort(new Interruption(status)));
  }
  return controller.signal;
}
