/** The AM29LV160D, after AMD's data sheet: 2 MiB, used 8 or 16 bits wide, with its small sectors at either end. */
import { highestBit, KIB, MIB } from '../../bits';
import type { FlashPartName } from '../../board';

export const FLASH_CHIP_BYTES = 2 * MIB;

export interface FlashPart {
  readonly manufacturer: number;
  readonly device: number;
  /** Byte offsets, in order. */
  readonly sectors: readonly { readonly start: number; readonly size: number }[];
  /** The Common Flash Interface's table, by word address. */
  readonly query: ReadonlyMap<number, number>;
  readonly microseconds: typeof MICROSECONDS;
}

/** Typical times, but for the limits and `suspend`, which are the longest. Programming is by bytes per access. */
const MICROSECONDS = {
  program: { 1: 5, 2: 7 },
  programLimit: { 1: 150, 2: 210 },
  /** More sectors may be named for this long after the last. */
  eraseWindow: 50,
  sectorErase: 700_000,
  chipErase: 25_000_000,
  suspend: 20,
} as const;

const AMD = 0x01;
const BOTTOM_BOOT = [
  { count: 1, size: 16 * KIB },
  { count: 2, size: 8 * KIB },
  { count: 1, size: 32 * KIB },
  { count: 31, size: 64 * KIB },
];
const QUERY_SIZE_UNIT = 256;

const text = (letters: string): number[] => [...letters].map((letter) => letter.charCodeAt(0));
const halfword = (value: number): number[] => [value & 0xff, value >>> 8];
const from = (address: number, ...bytes: number[]): [number, number][] => bytes.map((byte, i) => [address + i, byte]);

/** Both parts list their sectors in the bottom-boot order, so a driver must tell them apart by the device code. */
const QUERY = new Map([
  // AMD's command set, and the address of its own table
  ...from(0x10, ...text('QRY'), ...halfword(2), ...halfword(0x40)),
  // Supply of 2.7 V to 3.6 V
  ...from(0x1b, 0x27, 0x36),
  // As powers of two: microseconds to program and milliseconds to erase a sector, then the factors to their limits
  ...from(0x1f, 4, 0, 10, 0, 5, 0, 4, 0),
  // The size, and an interface of 8 or 16 bits
  ...from(0x27, highestBit(FLASH_CHIP_BYTES), ...halfword(2)),
  ...from(0x2c, BOTTOM_BOOT.length),
  ...from(0x2d, ...BOTTOM_BOOT.flatMap(({ count, size }) => [count - 1, size / QUERY_SIZE_UNIT].flatMap(halfword))),
  // Version 1.0: unlock needed, reads and programs in erase suspend, and the scheme of sector protection
  ...from(0x40, ...text('PRI10'), 0, 2, 1, 1, 4),
]);

function part(device: number, regions: typeof BOTTOM_BOOT): FlashPart {
  const sectors: { start: number; size: number }[] = [];
  let start = 0;
  for (const { count, size } of regions) for (let i = 0; i < count; i++, start += size) sectors.push({ start, size });
  return { manufacturer: AMD, device, sectors, query: QUERY, microseconds: MICROSECONDS };
}

export const FLASH_PARTS: Record<FlashPartName, FlashPart> = {
  AM29LV160DB: part(0x2249, BOTTOM_BOOT),
  AM29LV160DT: part(0x22c4, [...BOTTOM_BOOT].reverse()),
};
