/** Flips a fault's bits in the hardware. */
import { PAGE_BYTES } from '../arena';
import { hex, WORD_BYTES } from '../bits';
import { floatIndex, integerIndex } from '../cpu/register-file';
import type { Hardware } from '../hardware';
import { CACHE_PARTS, flipOf } from './fault';
import type { CacheSite, Fault } from './fault';
import { flipFlopsOf } from './flip-flops';
import type { Flip } from './ledger';

/** Returns why, if there was nothing to flip. The ledger follows the upset as `id`, unless it is in a flip-flop. */
export function strike(hardware: Hardware, { site, bits }: Fault, id: number): string | undefined {
  const { cpu, context } = hardware;
  const flip = flipOf(bits);
  switch (site.kind) {
    case 'mem':
      return strikeMemory(hardware, site.address, flip, id);
    case 'reg':
      return void cpu.registers.flip(integerIndex(site.window ?? cpu.state.cwp, site.register), flip, id);
    case 'freg':
      return void cpu.registers.flip(floatIndex(site.register), flip, id);
    case 'ctrl':
      return void flipFlopsOf(context.chip).get(site.name)!.invert(hardware, flip.data);
    default:
      return strikeCache(hardware, site, flip, id);
  }
}

function strikeMemory({ memory }: Hardware, address: number, flip: Flip, id: number): string | undefined {
  const cell = memory.external.cellAt(address);
  if (!cell || !memory.external.isFitted(address)) {
    return `the memory controller was not set up to reach ${hex(address)}`;
  }
  const { width } = cell.select;
  if (flip.check !== 0 && (width === 16 || (width === 8 && !cell.mode.enabled))) {
    return `${hex(address)} had no check bits: it was set up as ${width}-bit memory without EDAC`;
  }
  return void memory.cells.flip(cell, flip, id);
}

function strikeCache({ memory }: Hardware, site: CacheSite, flip: Flip, id: number): string | undefined {
  const { cache: name, part } = CACHE_PARTS[site.kind];
  const cache = memory.caches[name];
  const flipAt = (way: number, offset: number): undefined => void cache.flip(part, way * PAGE_BYTES + offset, flip, id);
  if ('way' in site) return flipAt(site.way, site.set * cache.layout.lineBytes + site.word * WORD_BYTES);

  const rank = cache.rankHolding(site.address);
  if (rank < 0) return `${hex(site.address)} was not in the ${name === 'icache' ? 'instruction' : 'data'} cache`;
  return flipAt(cache.lines.wayAt(cache.setOf(site.address), rank), site.address % PAGE_BYTES);
}
