import { setFlagsFromString } from 'node:v8';

/** Later versions read branch hints unasked, and one that has dropped the flag would complain of it. */
const LAST_V8_WITH_HINTS_OFF = 13;

/** Translated code marks its rare paths. Call this before a machine runs; it holds for the whole process. */
export function useBranchHints(): void {
  if (parseInt(process.versions.v8) <= LAST_V8_WITH_HINTS_OFF) setFlagsFromString('--experimental-wasm-branch-hinting');
}
