/** %asr24 to %asr31 are four pairs: an address with the IF bit, and a mask with the DL and DS bits. */

export const Watch = { fetch: 4, load: 2, store: 1 } as const;
/** Bit 1 of an address register reads as 0. */
export const WATCH_ADDRESS_BITS = ~2;
const ENABLE_BITS = 3;

const kindsOf = (address: number, mask: number): number => (address & 1 ? Watch.fetch : 0) | (mask & ENABLE_BITS);

/** The kinds of access that some watchpoint waits for. */
export function watchedKinds(watch: readonly number[]): number {
  let kinds = 0;
  for (let i = 0; i < watch.length; i += 2) kinds |= kindsOf(watch[i], watch[i + 1]);
  return kinds;
}

export function hitsWatchpoint(watch: readonly number[], kinds: number, address: number): boolean {
  for (let i = 0; i < watch.length; i += 2) {
    const matches = ((watch[i] ^ address) & watch[i + 1] & ~ENABLE_BITS) === 0;
    if (matches && kindsOf(watch[i], watch[i + 1]) & kinds) return true;
  }
  return false;
}
