/** Finds the stored word that a fault names, as the hardware now stands. */
import { PAGE_BYTES } from '../arena';
import { hex, WORD_BYTES } from '../bits';
import { floatIndex, integerIndex } from '../cpu/register-file';
import type { Hardware } from '../hardware';
import { CACHE_PARTS, flipOf } from './fault';
import type { CacheSite, Fault } from './fault';
import { flipFlopsOf } from './flip-flops';
import type { Flip } from './ledger';

/** Why there is nothing to flip, or how to flip it. The ledger follows the upset as `id`, except in a flip-flop. */
export type Aim = { readonly miss: string } | { strike(id: number): void };

export function aim(hardware: Hardware, { site, bits }: Fault): Aim {
  const { cpu, context } = hardware;
  const flip = flipOf(bits);
  const inRegister = (index: number): Aim => ({ strike: (id) => cpu.registers.flip(index, flip, id) });
  switch (site.kind) {
    case 'mem':
      return aimAtMemory(hardware, site.address, flip);
    case 'reg':
      return inRegister(integerIndex(site.window ?? cpu.state.cwp, site.register));
    case 'freg':
      return inRegister(floatIndex(site.register));
    case 'ctrl':
      return { strike: () => flipFlopsOf(context.chip).get(site.name)!.invert(hardware, flip.data) };
    default:
      return aimAtCache(hardware, site, flip);
  }
}

function aimAtMemory({ memory }: Hardware, address: number, flip: Flip): Aim {
  const cell = memory.external.cellAt(address);
  if (!cell || !memory.external.isFitted(address)) {
    return { miss: `the memory controller was not set up to reach ${hex(address)}` };
  }
  const { width } = cell.select;
  if (flip.check !== 0 && (width === 16 || (width === 8 && !cell.mode.enabled))) {
    return { miss: `${hex(address)} had no check bits: it was set up as ${width}-bit memory without EDAC` };
  }
  return { strike: (id) => memory.cells.flip(cell, flip, id) };
}

function aimAtCache({ memory }: Hardware, site: CacheSite, flip: Flip): Aim {
  const { cache: name, part } = CACHE_PARTS[site.kind];
  const cache = memory.caches[name];
  const inWay = (way: number, offset: number): Aim => ({
    strike: (id) => cache.flip(part, way * PAGE_BYTES + offset, flip, id),
  });
  if ('way' in site) return inWay(site.way, site.set * cache.layout.lineBytes + site.word * WORD_BYTES);

  const rank = cache.rankHolding(site.address);
  if (rank < 0)
    return { miss: `${hex(site.address)} was not in the ${name === 'icache' ? 'instruction' : 'data'} cache` };
  return inWay(cache.lines.wayAt(cache.setOf(site.address), rank), site.address % PAGE_BYTES);
}
