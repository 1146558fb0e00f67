import type { Scope } from '../../../formats/dwarf/scopes';
import { plain, readType, sizeOf } from '../../../formats/dwarf/types';
import { Register } from '../../../sim/isa/decode';
import { FIRST_FLOAT, inRegisters } from './frame-registers';
import type { FrameScope } from './frame-scope';
import { absent, readWord } from './storage';
import { bitsIn, DOUBLE, isScalar, valueAt, type Value } from './value';

/** Where a caller puts the address for a result that does not fit in registers. */
const RESULT_POINTER_OFFSET = 64;

/** The result of a function that has just returned to the frame, where the SPARC V8 ABI puts it. */
export async function returnedValue({ target, image, frame }: FrameScope, callee: Scope): Promise<Value | undefined> {
  const type = readType(callee.entry.type);
  const bare = plain(type);
  if (bare.kind === 'void') return undefined;
  // GCC renames a function whose convention it has changed, and may have dropped its result.
  if (image.symbols.startingAt(callee.start)?.name.includes('.isra')) return { type, storage: absent(bitsIn(type)) };
  const isFloat = bare.kind === 'float' || (bare.kind === 'record' && bare.name.startsWith('complex'));
  if (isScalar(type) ? sizeOf(type) <= sizeOf(DOUBLE) : isFloat) {
    return { type, storage: inRegisters(frame.machine, isFloat ? FIRST_FLOAT : Register.o0, bitsIn(type)) };
  }
  const sp = await readWord(target, frame.machine.integer[Register.sp]);
  return valueAt(await target.word(sp + RESULT_POINTER_OFFSET), type);
}
