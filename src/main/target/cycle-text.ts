import { parseQuantity, SECONDS } from '../../shared/quantity';

export const CYCLE_EXAMPLE = 'a count of cycles such as 1200c, or a time such as 5ms';
const CYCLES = { example: CYCLE_EXAMPLE, factors: { c: 1 } };

/** A moment of a run, as `1200c` or `5ms` from the load. Undefined for any other text. */
export function parseCycle(text: string, clockHz: number): number | undefined {
  // A quantity keeps 15 digits, and a count of cycles may need 16.
  const count = /^\d+c$/.test(text) ? parseInt(text) : parseQuantity(text, CYCLES);
  const cycle = count ?? Math.round((parseQuantity(text, SECONDS) ?? NaN) * clockHz);
  return Number.isSafeInteger(cycle) ? cycle : undefined;
}
