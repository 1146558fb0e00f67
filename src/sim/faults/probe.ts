/** Asks a run without upsets when an upset would first have mattered. A probe changes nothing that the guest can see. */
import { PAGE_WORDS } from '../arena';
import { floatIndex, integerIndex } from '../cpu/register-file';
import type { Hardware } from '../hardware';
import { Register } from '../isa/decode';
import type { Site } from './fault';
import { WATCHED } from './ledger';
import type { Store, Touch } from './ledger';

/** A word that can be probed, with its present mark and a way to set that. */
interface Place {
  readonly store: Store;
  readonly index: number;
  readonly mark: number;
  watch(): void;
}

/**
 * Left out are the words that matter without being read as such: tags, flip-flops, flash, and narrow memory with its
 * check bytes. So are sites that name one word now and another later.
 */
function placeOf({ cpu: { registers }, memory }: Hardware, site: Site): Place | undefined {
  if (site.kind === 'mem') {
    const { storage, external } = memory;
    const cell = external.isFitted(site.address) ? external.cellAt(site.address) : undefined;
    if (!cell || cell.select.kind === 'prom' || cell.select.width !== 32) return undefined;
    const { index } = cell;
    return {
      store: 'memory',
      index,
      mark: storage.marks[index],
      watch: () => storage.set(index, storage.words[index], WATCHED),
    };
  }
  if (site.kind === 'freg' || (site.kind === 'reg' && (site.window !== undefined || site.register < Register.o0))) {
    const index = site.kind === 'freg' ? floatIndex(site.register) : integerIndex(site.window ?? 0, site.register);
    return { store: 'register', index, mark: registers.marks[index], watch: () => registers.mark(index, WATCHED) };
  }
  if ((site.kind !== 'icache' && site.kind !== 'dcache') || !('way' in site)) return undefined;
  const cache = memory.caches[site.kind];
  const { dataMarks, lineWords } = cache.lines;
  const index = site.way * PAGE_WORDS + site.set * lineWords + site.word;
  const watch = (): void => {
    dataMarks[index] = WATCHED;
    cache.review(site.set);
  };
  return { store: site.kind, index, mark: dataMarks[index], watch };
}

/** Returns a name for the stored word, or undefined if it cannot be probed now. */
export function probe(hardware: Hardware, site: Site, onTouch: (touch: Touch) => void): string | undefined {
  const { ledger } = hardware.context;
  const place = placeOf(hardware, site);
  // A word that is unwashed or has an error already is not one that an upset would leave alone until it is used.
  if (!place || (place.mark !== 0 && !ledger.follows(place.store, place.index))) return undefined;
  place.watch();
  ledger.probe(place.store, place.index, onTouch);
  return `${place.store} ${place.index}`;
}
