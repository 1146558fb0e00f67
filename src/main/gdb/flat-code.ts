/** Code built with -mflat keeps to one window, and stores its callers' registers on the stack itself. */
import { decode } from '../../sim/isa/decode';
import type { DebugTarget } from '../target/debug-target';

/** `mov %o7, %i7`, which only a prologue without `save` needs. */
const KEEP_RETURN_ADDRESS = 0xbe10_000f;
/** Enough for a prologue that stores every register that it must keep. */
const PROLOGUE_WORDS = 16;

/** Whether the function that owns a window's %i7 is flat. Of one that was called through a pointer we cannot tell. */
export async function isFlatFrame(target: DebugTarget, returnAddress: number): Promise<boolean> {
  const [word = 0] = await target.readWords(returnAddress, 1);
  const call = decode(word);
  if (call.instruction.kind !== 'call') return false;
  for (const each of await target.readWords((returnAddress + call.immediate) >>> 0, PROLOGUE_WORDS)) {
    if (each === undefined || decode(each).instruction.kind === 'save') return false;
    if (each === KEEP_RETURN_ADDRESS) return true;
  }
  return false;
}
