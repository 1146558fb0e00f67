/** The state in which a served board starts. */
import { parseImage, type Image } from '../../formats/image';
import { Refusal } from '../../shared/refusal';
import type { Board } from '../../sim/board';
import { Machine } from '../../sim/machine';
import { Area } from '../../sim/memory/address-map';
import type { Engine, LoadOptions } from '../../sim/types';
import { restoreFlash } from '../board/flash-file';

export interface PowerOnOptions extends LoadOptions {
  readonly board: Board;
  /** Without one, the board has its reset values and whatever its flash holds. */
  readonly image?: Image;
  /** Whether to wait in debug mode before the first instruction. Unless stated, only a board with no image does. */
  readonly halted?: boolean;
  readonly engine?: Engine;
}

/** It starts at the reset vector, and has no bytes or symbols. */
export const NO_IMAGE: Image = { ...parseImage(Uint8Array.of(0), Area.prom), segments: [] };

export function powerOn({ board, image, halted = !image, engine, cold, seed }: PowerOnOptions): Machine {
  if (halted && board.dsu?.enable === false) {
    throw new Refusal(`board ${board.name} cannot start halted: its dsu.enable is false`);
  }
  // As with a button, DSUBRE is high for this reset only, so that a watchdog reset still boots.
  const machine = new Machine(halted ? { ...board, dsu: { ...board.dsu, breakAtReset: true } } : board, { engine });
  restoreFlash(machine);
  machine.load(image ?? NO_IMAGE, { cold, seed });
  if (!image) machine.hardware.reset();
  if (halted) {
    machine.apply({ kind: 'dsu', signal: 'dsubre', high: board.dsu?.breakAtReset ?? false });
    // All they could tell is that no debugger is attached yet.
    machine.takeEvents();
  }
  return machine;
}
