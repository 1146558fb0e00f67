/** Writes an image to a board's flash through the debug link. */
import { hex } from '../../formats/hex';
import type { Loadable } from '../../formats/segments';
import { formatSize } from '../../shared/quantity';
import { messageOf, Refusal } from '../../shared/refusal';
import type { Board } from '../../sim/board';
import { Area } from '../../sim/memory/address-map';
import { describeSegment, describeSpans, firstOutside, promBanks, promHasCheckBytes } from '../prom/board-memory';
import { checkByteAddress } from '../prom/check-bits';
import type { FlashLink } from './flash-link';
import { Helper } from './helper';
import { identify, requireUnprotected } from './identify';
import { coveredBytes, joinSpans, touchedBy } from './plan';
import { writeSector, type Activity } from './sector-writer';

export interface FlashProgress {
  readonly doing: Activity;
  /** In bytes of the image. */
  readonly done: number;
  readonly total: number;
}

export interface FlashOptions {
  /** Asked once, before the flash is changed. The question names the chips and the sectors. */
  confirm(question: string): Promise<boolean>;
  onProgress?(progress: FlashProgress): void;
  readonly signal?: AbortSignal;
}

/**
 * Returns a line that sums up, and only when all has been verified; else it throws a `Refusal`. A helper program runs
 * on the board, so its registers and the start of its RAM are lost. The processor is left halted.
 */
export async function programFlash(
  link: FlashLink,
  board: Board,
  image: Loadable,
  options: FlashOptions,
): Promise<string> {
  requireFlashable(board, image);
  const helper = new Helper(link, board);
  let summary;
  try {
    await helper.install();
    summary = await writeImage(link, helper, board, image, options);
  } catch (error) {
    // The link may be what failed, and the first cause is the one to tell.
    await helper.remove().catch(() => {});
    throw error;
  }
  await helper.remove();
  return summary;
}

/** All that can be refused without a board. */
export function requireFlashable(board: Board, { segments }: Loadable): void {
  const { name, prom } = board;
  if (!prom.flash) throw new Refusal(`board ${name} has no flash: its file gives no prom.flash`);
  const outside = firstOutside(segments, promBanks(board));
  if (outside) {
    const remedy = outside.address >= Area.ram ? '; starboard prom makes a boot image of a RAM program' : '';
    throw new Refusal(
      `${describeSegment(outside)} is outside the flash of board ${name} (${describeSpans(promBanks(board))})${remedy}`,
    );
  }
  if (prom.edac && !promHasCheckBytes(board)) {
    throw new Refusal(
      `the chip cannot write the check bits of 32-bit PROM, so board ${name} would not boot; use a device programmer, or turn prom.edac off`,
    );
  }
  const gives = (start: number): boolean => coveredBytes({ start, end: start + 1 }, segments) > 0;
  if (promHasCheckBytes(board) && gives(Area.prom) && !gives(checkByteAddress(board, Area.prom))) {
    throw new Refusal(`the image lacks the check bytes that board ${name} needs to boot; starboard prom adds them`);
  }
}

async function writeImage(
  link: FlashLink,
  helper: Helper,
  board: Board,
  { segments }: Loadable,
  options: FlashOptions,
): Promise<string> {
  const plans = [];
  for (const span of touchedBy(segments, promBanks(board))) {
    const bank = await identify(link, helper, board, span);
    const sectors = touchedBy(segments, bank.sectors);
    await requireUnprotected(helper, bank, sectors);
    plans.push({ bank, sectors });
  }
  const count = plans.reduce((sum, { sectors }) => sum + sectors.length, 0);
  const total = segments.reduce((sum, { data }) => sum + data.length, 0);
  const where = plans.map(({ bank, sectors }) => `${describeSpans(joinSpans(sectors))} of ${bank.name}`).join(' and ');
  const question = `Erase and program ${sectorCount(count)}, ${where}, and put back what else is there?`;
  if (!(await options.confirm(question))) throw new Refusal('the flash was not changed');

  let done = 0;
  let unchanged = 0;
  const onStep = (doing: Activity, bytesDone: number): void => {
    if (options.signal?.aborted) throw new Refusal('stopped');
    options.onProgress?.({ doing, done: (done += bytesDone), total });
  };
  for (const { bank, sectors } of plans) {
    for (const sector of sectors) {
      try {
        if (!(await writeSector({ link, helper, bank, segments, onStep }, sector))) unchanged++;
      } catch (error) {
        throw new Refusal(`the image is not in flash from ${hex(sector.start)} on: ${messageOf(error)}`, {
          cause: error,
        });
      }
    }
  }
  const skipped = unchanged > 0 ? `, of which ${unchanged} needed no change` : '';
  return `${formatSize(total)} is in flash and verified, in ${sectorCount(count)}${skipped}`;
}

const sectorCount = (count: number): string => `${count} ${count === 1 ? 'sector' : 'sectors'}`;
