/** The registers of one real call, wherever they now are. */
import { WORD_BYTES } from '../../../sim/bits';
import { WINDOWS } from '../../../sim/cpu/state';
import { Register } from '../../../sim/isa/decode';
import type { Source } from '../values/storage';

export const INTEGER_REGISTERS = 32;
/** %o0 becomes %i0 in a `save`. */
export const OUTS_TO_INS = 16;
export const FIRST_IN = Register.o0 + OUTS_TO_INS;
/** %g1 to %g4 are scratch; the ABI keeps the other globals for the system. */
const LAST_SCRATCH_GLOBAL = 4;

export const NOT_SAVED: Source = { kind: 'absent', reason: 'not saved' };

export interface MachineFrame {
  /** The next instruction that the frame will run. */
  readonly pc: number;
  /** Set unless the frame waits for a call to return. */
  readonly npc?: number;
  /** The instruction that says where the frame is: the call, in a frame that waits for one. */
  readonly site: number;
  readonly integer: readonly Source[];
  readonly isInnermost?: boolean;
  /** Nothing has run since this frame did, so the scratch globals and the FPU's registers are still its own. */
  readonly isFresh: boolean;
  /** Its window, unless that was spilled to the stack. */
  readonly window?: number;
  /** The windows that hold no caller of this frame, a bit for each. */
  readonly invalidWindows: number;
}

export const isScratchGlobal = (number: number): boolean => number >= Register.g1 && number <= LAST_SCRATCH_GLOBAL;
/** What a callee may change. */
export const isScratch = (number: number): boolean =>
  isScratchGlobal(number) || (number >= Register.o0 && number < Register.sp);

export const eachRegister = <Item>(item: (number: number) => Item): Item[] =>
  Array.from({ length: INTEGER_REGISTERS }, (_, number) => item(number));

export const registersOfWindow = (window: number): Source[] =>
  eachRegister((number) => ({ kind: 'register', id: { kind: 'integer', number, window } }));

/** The window that a `restore` would return to. If it is not live, the overflow handler stored it at `fp`. */
export function previousWindow(
  frame: MachineFrame,
  fp: number,
): Pick<MachineFrame, 'integer' | 'window' | 'invalidWindows'> {
  const next = frame.window === undefined ? undefined : (frame.window + 1) % WINDOWS;
  const window = next === undefined || frame.invalidWindows & (1 << next) ? undefined : next;
  const integer = eachRegister((number): Source => {
    if (number < Register.o0) return frame.integer[number];
    if (number < Register.l0) return frame.integer[number + OUTS_TO_INS];
    if (window !== undefined) return { kind: 'register', id: { kind: 'integer', number, window } };
    return { kind: 'memory', address: (fp + (number - Register.l0) * WORD_BYTES) >>> 0 };
  });
  return { integer, window, invalidWindows: frame.invalidWindows | (1 << (frame.window ?? 0)) };
}
