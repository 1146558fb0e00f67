/** Rules out units that cannot hold a name, by their bytes alone: reading every unit's entries takes far longer. */
import { DW_AT } from './constants';
import type { Sections } from './sections';
import type { Unit } from './unit';

/** Past this many strings that end in the name, looking for each costs more than it saves. */
const MOST_PATTERNS = 16;

export function unitFilter(sections: Sections, name: string): (unit: Unit) => boolean {
  const text = new TextEncoder().encode(`${name}\0`);
  const patterns = [text];
  // The linker shares the ends of strings, so any occurrence may be the one that an entry refers to.
  const strings = sections.bytes('.debug_str');
  for (let at = find(strings, text); at >= 0; at = find(strings, text, at + 1)) {
    if (patterns.push(Uint8Array.of(at >>> 24, at >>> 16, at >>> 8, at)) > MOST_PATTERNS) return () => true;
  }
  const usesIndexes = (unit: Unit): boolean => unit.root.attribute(DW_AT.strOffsetsBase) !== undefined;
  return (unit) =>
    (usesIndexes(unit) && patterns.length > 1) || patterns.some((pattern) => find(unit.bytes, pattern) >= 0);
}

function find(bytes: Uint8Array, pattern: Uint8Array, from = 0): number {
  // Zeros are everywhere, so the search is for another of its bytes.
  const anchor = Math.max(
    0,
    pattern.findLastIndex((byte) => byte !== 0),
  );
  for (let at = from + anchor; (at = bytes.indexOf(pattern[anchor], at)) >= 0; at++) {
    let matched = 0;
    while (matched < pattern.length && bytes[at - anchor + matched] === pattern[matched]) matched++;
    if (matched === pattern.length) return at - anchor;
  }
  return -1;
}
