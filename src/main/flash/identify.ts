/** Asks a bank of flash what it is, by the Common Flash Interface and by autoselect. */
import { hex } from '../../formats/hex';
import { formatSize } from '../../shared/quantity';
import { Refusal } from '../../shared/refusal';
import type { Board } from '../../sim/board';
import { Code } from '../../sim/memory/flash/commands';
import { FLASH_PARTS } from '../../sim/memory/flash/parts';
import type { Span } from '../prom/board-memory';
import { CHIP_MODES, FlashBus } from './flash-bus';
import type { FlashLink } from './flash-link';
import type { Helper } from './helper';
import { sectorsOf, sizeOf } from './plan';

export interface FlashBank {
  readonly bus: FlashBus;
  /** Such as "2 × AM29LV160DB". */
  readonly name: string;
  /** Each is one sector of every chip. */
  readonly sectors: readonly Span[];
  readonly longestEraseMs: number;
}

/** Places in the query table. Sizes and times are powers of two. */
const Query = {
  signature: 0x10,
  commandSet: 0x13,
  eraseMs: 0x21,
  eraseFactor: 0x25,
  size: 0x27,
  regionCount: 0x2c,
  sectorsLessOne: 0x2d,
  sectorSize: 0x2f,
  end: 0x3d,
} as const;
const Autoselect = { manufacturer: 0, protection: 2 } as const;
const SIGNATURE = 'QRY';
const AMD_COMMAND_SET = 2;
const SECTOR_SIZE_UNIT = 256;

export async function identify(link: FlashLink, helper: Helper, board: Board, span: Span): Promise<FlashBank> {
  const busBytes = board.prom.width / 8;
  for (const mode of CHIP_MODES.filter(({ bytes }) => bytes <= busBytes)) {
    const bus = new FlashBus(link, span.start, busBytes, mode);
    await helper.write([...bus.reset, ...bus.query]);
    const table = await bus.readTable(Query.signature, Query.end - Query.signature);
    await helper.write(bus.reset);
    const answers = [...SIGNATURE].every((letter, at) => table[at].every((value) => value === letter.charCodeAt(0)));
    if (!answers) continue;

    await helper.write(bus.command(Code.autoselect));
    const codes = await bus.readTable(Autoselect.manufacturer, 2);
    await helper.write(bus.reset);
    if ([...table, ...codes].some((values) => new Set(values).size > 1)) {
      throw new Refusal(`the flash chips at ${hex(span.start)} are not all of one kind`);
    }
    const [[manufacturer], [device]] = codes;
    return describeBank(bus, span, (at) => table[at - Query.signature][0], { manufacturer, device });
  }
  throw new Refusal(
    `no ${board.prom.width}-bit flash answers at ${hex(span.start)}; check prom.width and the board's write protection, or try again if an erase was under way`,
  );
}

/** A protected sector ignores an erase without a word. */
export async function requireUnprotected(helper: Helper, { bus }: FlashBank, sectors: readonly Span[]): Promise<void> {
  await helper.write(bus.command(Code.autoselect));
  const flags: number[][] = [];
  for (const { start } of sectors) flags.push(...(await bus.readTable(Autoselect.protection, 1, start)));
  await helper.write(bus.reset);
  const locked = sectors.find((_, index) => flags[index].some((flag) => flag & 1));
  if (locked) throw new Refusal(`the flash sector at ${hex(locked.start)} is protected`);
}

function describeBank(
  bus: FlashBus,
  span: Span,
  byteAt: (at: number) => number,
  codes: { manufacturer: number; device: number },
): FlashBank {
  const halfwordAt = (at: number): number => byteAt(at) | (byteAt(at + 1) << 8);
  const refusal = (cause: string): Refusal => new Refusal(`the flash at ${hex(span.start)} ${cause}`);
  if (halfwordAt(Query.commandSet) !== AMD_COMMAND_SET)
    throw refusal(`has command set ${halfwordAt(Query.commandSet)}, and only AMD's is supported`);
  const size = bus.chips * 2 ** byteAt(Query.size);
  if (size !== sizeOf(span))
    throw refusal(`holds ${formatSize(size)}, but the board file says ${formatSize(sizeOf(span))}`);

  const deviceCodes = 2 ** (8 * bus.mode.bytes);
  const [knownName, part] =
    Object.entries(FLASH_PARTS).find(
      ([, { manufacturer, device }]) => manufacturer === codes.manufacturer && device % deviceCodes === codes.device,
    ) ?? [];
  const name = knownName ?? `device ${hex(codes.device, 4)} of maker ${hex(codes.manufacturer, 2)}`;
  // The query table lists the small sectors first whichever end they are at, so only the device code can tell.
  if (!part && byteAt(Query.regionCount) !== 1)
    throw refusal(`is ${name}, whose sectors differ in size and are in an order that is not known`);
  const regions = part?.sectors.map((sector) => ({ count: 1, size: sector.size })) ?? [
    { count: halfwordAt(Query.sectorsLessOne) + 1, size: halfwordAt(Query.sectorSize) * SECTOR_SIZE_UNIT },
  ];
  const sectors = sectorsOf(
    span.start,
    regions.map((region) => ({ ...region, size: region.size * bus.chips })),
  );
  if (sectors.at(-1)!.end !== span.end) throw refusal('lists sectors that do not add up to its size');
  return {
    bus,
    name: `${bus.chips} × ${name}`,
    sectors,
    longestEraseMs: 2 ** (byteAt(Query.eraseMs) + byteAt(Query.eraseFactor)),
  };
}
