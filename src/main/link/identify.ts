import { hex } from '../../formats/hex';
import { Refusal } from '../../shared/refusal';
import type { Board } from '../../sim/board';
import { CHIPS } from '../../sim/chips';
import { Psr, WINDOWS } from '../../sim/cpu/state';
import { IU, Pcr } from './addresses';
import type { LinkBus } from './link-bus';

/** While halted. The same register values mean other things on another chip, so this comes before any is written. */
export async function identify(bus: LinkBus, board: Board): Promise<void> {
  const psr = await bus.readWord(IU.PSR);
  const expected = CHIPS[board.chip];
  const found = Object.values(CHIPS).find(({ psrIdentity }) => psrIdentity === Psr.IDENTITY.get(psr));
  if (found !== expected) {
    const chip = `${found ? `a ${found.name}` : 'an unknown chip'} (PSR ${hex(psr)}, PCR ${hex(bus.configuration)})`;
    throw new Refusal(`${bus.name} leads to ${chip}, but board ${board.name} has a ${expected.name}; check --board`);
  }
  const windows = Pcr.NWINDOWS.get(bus.configuration) + 1;
  if (windows !== WINDOWS) {
    throw new Refusal(`the chip on ${bus.name} has ${windows} register windows, and only ${WINDOWS} are supported`);
  }
}
