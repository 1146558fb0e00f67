/** The register windows of callers, and where on the stack each would be spilled. */
import type { Registers } from '../../shared/target';
import { WORD_BYTES } from '../../sim/bits';
import { WINDOW_WORDS } from '../../sim/cpu/register-file';
import { Psr, WINDOWS } from '../../sim/cpu/state';
import { Register } from '../../sim/isa/decode';
import type { DebugTarget } from '../target/debug-target';
import { isFlatFrame } from './flat-code';

export const SAVE_AREA_BYTES = WINDOW_WORDS * WORD_BYTES;
const STACK_ALIGNMENT = 8;

export interface CallerWindow {
  readonly window: number;
  /** The window's %sp, where its save area starts. */
  readonly address: number;
  /** %l0–%l7 and %i0–%i7. */
  readonly words: number[];
}

/**
 * Follows %fp from the current window up to the invalid one, or to a frame that no spill could write. `wordsOf` gives
 * a window's registers, and with them the next %fp.
 */
export async function walkCallers(
  target: DebugTarget,
  { psr, wim, integer }: Registers,
  wordsOf: (window: number, address: number) => Promise<number[] | undefined>,
): Promise<CallerWindow[]> {
  const callers: CallerWindow[] = [];
  let callee = integer.slice(Register.l0);
  for (let depth = 1; depth < WINDOWS; depth++) {
    const window = (Psr.CWP.get(psr) + depth) % WINDOWS;
    const address = callee[Register.fp - Register.l0];
    const overlaps = callers.some((caller) => Math.abs(caller.address - address) < SAVE_AREA_BYTES);
    if (wim & (1 << window) || address === 0 || address % STACK_ALIGNMENT !== 0 || overlaps) break;
    if (await isFlatFrame(target, callee[Register.i7 - Register.l0])) break;
    const words = await wordsOf(window, address);
    if (!words) break;
    callers.push({ window, address, words });
    callee = words;
  }
  return callers;
}
