/** What a plan may ask of a board. All of it is checked before the board is touched. */
import { CHIPS } from '../../../sim/chips';
import { faultSpace } from '../../../sim/faults/fault-space';
import { parseArea } from '../../faults/stream-text';
import type { ChipAccess } from '../../link/chip-access';
import { whyUnreachable } from '../../link/strike';
import type { Plan } from '../plan/load-plan';
import { refuseKey, type KeyPath } from '../plan/mistakes';
import { siteOf } from '../sampling/patterns';

export function requireWithinReach({ path, file, setup, image }: Plan): void {
  const { board, until } = setup;
  const refuse = (key: KeyPath, reason: string): never => refuseKey(path, key, `${reason}; or use the simulator`);
  const access = { board, chip: CHIPS[board.chip] } as ChipAccess;
  for (const [i, text] of file.sites.entries()) {
    for (const span of faultSpace(board, [parseArea(text, { board, symbols: image.symbols })])) {
      const isCache = !['mem', 'reg', 'freg'].includes(span.kind);
      const reason = isCache
        ? 'its test registers cannot choose a way and a set'
        : whyUnreachable(access, siteOf(span, 0));
      if (reason) refuse(['sites', i], `a board cannot upset ${text}, as ${reason}; list only RAM, reg and freg`);
    }
  }
  if (file.cold) refuse(['cold'], 'the debug link cannot start a board cold; leave this out');
  if (file.input.length > 0) refuse(['input'], 'a board cannot be sent input at a chosen cycle; leave this out');
  if (file.gpio) refuse(['gpio'], "the debug link cannot drive a board's pins; leave this out");
  if (until && 'cycle' in until)
    refuse(['until'], 'a board cannot halt at a chosen time; give a symbol, such as step#100');
}
