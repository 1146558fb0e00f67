import { hex } from '../../formats/hex';
import { Refusal } from '../../shared/refusal';
import { WORD_BYTES } from '../../sim/bits';
import { Psr } from '../../sim/cpu/state';
import { BREAKPOINT_TRAP, trapName } from '../../sim/cpu/traps';
import { Control } from '../../sim/dsu/registers';
import type { ChipAccess } from './chip-access';
import { isHalted } from './dsu';
import { NOP } from './routines';

/** An instruction-cache line. */
const LINE_WORDS = 8;
/** On slow memory, or on a simulated board, a routine may take this many times the link's patience. */
const PATIENCE_FACTOR = 60;

/** The processor fetches ahead, to the end of a line and beyond, and must find good check bits there. */
export function padded(code: readonly number[]): number[] {
  const length = (Math.ceil(code.length / LINE_WORDS) + 1) * LINE_WORDS;
  return Array.from({ length }, (_, i) => code[i] ?? NOP);
}

/** Runs code up to its `ta 1`, in a window, with traps off. It changes PSR, PC and nPC. */
export async function runRoutine(access: ChipAccess, entry: number, purpose: string, window = 0): Promise<void> {
  const { bus, dsu, registers, watches } = access;
  await watches.hold([]);
  await registers.writeSpecial('psr', Psr.S.mask | Psr.PIL.mask | Psr.EF.mask | window);
  await registers.writeSpecial('pc', entry);
  await registers.writeSpecial('npc', entry + WORD_BYTES);
  access.forgetAll();
  const hasEnded =
    isHalted(await dsu.go(Control.BS.mask)) ||
    (await dsu.waitForHalt(PATIENCE_FACTOR * bus.channel.options.patienceMs)) !== undefined;
  if (!hasEnded) await dsu.halt();
  const { trap, pc } = await registers.special();
  if (trap === BREAKPOINT_TRAP) return;
  const failure = hasEnded ? `took ${trapName(trap)} at ${hex(pc)}` : 'did not end';
  throw new Refusal(`the routine that ${purpose} ${failure}; check the board file's memory and wait states`);
}
