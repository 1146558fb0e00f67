/** Which words a board has to upset, and which bits are stored in each. This needs no machine. */
import { Layout } from '../arena';
import { ALL_BITS, hex, setBits, WORD_BYTES } from '../bits';
import type { Board, BusWidth } from '../board';
import { CHIPS } from '../chips';
import { Area } from '../memory/address-map';
import { Tag } from '../memory/cache-lines';
import { PARITY_BITS } from '../memory/cache-parity';
import { LOWER_SRAM_BANKS } from '../memory/memory-controller';
import type { MemoryKind } from '../memory/storage';
import { SimulatorError } from '../types';
import { CHECK_BITS } from './edac-code';
import { CACHE_PARTS, DATA_BITS } from './fault';
import type { CachePart, CacheSite, Fault, Site } from './fault';
import { flipFlopsOf } from './flip-flops';

const PROM_BANK_SPACING = 0x1000_0000;

/** A fitted bank, where the board's own settings map it. */
export interface MemoryRegion {
  readonly kind: MemoryKind;
  readonly start: number;
  readonly end: number;
  readonly width: BusWidth;
  readonly edac: boolean;
}

export function memoryRegions(board: Board): MemoryRegion[] {
  const startOf: Record<MemoryKind, (bank: number, size: number) => number> = {
    prom: (bank) => Area.prom + bank * PROM_BANK_SPACING,
    sram: (bank, size) => (bank < LOWER_SRAM_BANKS ? Area.ram + bank * size : Area.upperRam),
    sdram: (bank, size) => (board.sram.banks === 0 ? Area.ram : Area.upperRam) + bank * size,
  };
  return (['prom', 'sram', 'sdram'] as const).flatMap((kind) => {
    const { banks = 0, bankSize = 0, edac = false } = board[kind] ?? {};
    const width = kind === 'sdram' ? 32 : board[kind].width;
    return Array.from({ length: banks }, (_, bank) => {
      const start = startOf[kind](bank, bankSize);
      return { kind, start, end: start + bankSize, width, edac };
    });
  });
}

export function regionAt(board: Board, address: number): MemoryRegion {
  const regions = memoryRegions(board);
  const region = regions.find(({ start, end }) => start <= address && address < end);
  if (region) return region;
  const edges = regions.flatMap(({ start, end }) => [start, end - WORD_BYTES]);
  const word = hex(closestTo(address, edges));
  throw new SimulatorError(`board ${board.name} has no memory at ${hex(address)}; the nearest word is ${word}`);
}

export function cacheShape(kind: CachePart): { ways: number; sets: number; words: number } {
  const { ways, sets, lineBytes } = Layout[CACHE_PARTS[kind].cache];
  return { ways, sets, words: lineBytes / WORD_BYTES };
}

/** The numbers of the bits that a site stores, rising. */
export function bitsOf(board: Board, site: Site): number[] {
  const checkBits = Array.from({ length: protectionOf(board, site).count }, (_, bit) => DATA_BITS + bit);
  return [...setBits(dataMaskOf(board, site)), ...checkBits];
}

/** Throws if the board has no such site or bit, and names the nearest that it has. */
export function checkFault(board: Board, { site, bits }: Fault): void {
  if ('address' in site) checkAddress(board, site.address);
  if ('way' in site) checkSlot(site);
  const stored = bitsOf(board, site);
  const wrong = bits.find((bit) => !stored.includes(bit));
  if (wrong === undefined) return;
  const lack = wrong >= DATA_BITS ? protectionOf(board, site).lack : undefined;
  const choice = `its bits are ${asRanges(stored)}, and the nearest is ${closestTo(wrong, stored)}`;
  throw new SimulatorError(`the site has no bit ${wrong}${lack ? `, as ${lack}` : ''}; ${choice}`);
}

function checkAddress(board: Board, address: number): void {
  regionAt(board, address);
  const offset = address % WORD_BYTES;
  if (offset === 0) return;
  const low = 8 * (WORD_BYTES - 1 - offset);
  const word = `the word at ${hex(address - offset)}, where that byte is bits ${low}-${low + 7}`;
  throw new SimulatorError(`${hex(address)} is not a multiple of 4; name ${word}`);
}

function checkSlot({ kind, way, set, word }: Extract<CacheSite, { way: number }>): void {
  const { ways, sets, words } = cacheShape(kind);
  if (way < ways && set < sets && word < words) return;
  const nearest = [Math.min(way, ways - 1), Math.min(set, sets - 1), Math.min(word, words - 1)].join(':');
  const shape = `ways 0-${ways - 1}, sets 0-${sets - 1} and words 0-${words - 1}`;
  throw new SimulatorError(`${kind} has ${shape}; the nearest is ${kind}=${nearest}`);
}

function dataMaskOf(board: Board, site: Site): number {
  if (site.kind === 'itag' || site.kind === 'dtag') return Tag.address | ((1 << cacheShape(site.kind).words) - 1);
  if (site.kind !== 'ctrl') return ALL_BITS;
  const chip = CHIPS[board.chip];
  const flipFlops = flipFlopsOf(chip).get(site.name);
  if (!flipFlops) throw new SimulatorError(`the ${chip.name} has no control register ${site.name}`);
  return flipFlops.mask;
}

/** How many check or parity bits guard a site, or why none do. */
function protectionOf(board: Board, site: Site): { count: number; lack?: string } {
  const { name, blocks, hasRegisterEdac } = CHIPS[board.chip];
  const none = (lack: string): { count: number; lack: string } => ({ count: 0, lack });
  switch (site.kind) {
    case 'ctrl':
      return none('flip-flops have no check bits');
    case 'reg':
    case 'freg':
      return hasRegisterEdac ? { count: CHECK_BITS } : none(`the ${name} has no register-file EDAC`);
    case 'mem':
      if (!blocks.edac) return none(`the ${name} has no memory EDAC`);
      return regionAt(board, site.address).width === 16
        ? none('16-bit memory has no check bits')
        : { count: CHECK_BITS };
    default:
      return blocks.cacheTest ? { count: PARITY_BITS } : none(`the ${name} has no cache parity`);
  }
}

function closestTo(wanted: number, choices: number[]): number {
  return choices.reduce((best, each) => (Math.abs(each - wanted) < Math.abs(best - wanted) ? each : best));
}

/** As in "0-3, 13-35". */
function asRanges(rising: number[]): string {
  const starts = rising.filter((bit) => !rising.includes(bit - 1));
  const ends = rising.filter((bit) => !rising.includes(bit + 1));
  return starts.map((start, i) => (start === ends[i] ? `${start}` : `${start}-${ends[i]}`)).join(', ');
}
