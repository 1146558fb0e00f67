/** The types that C names with keywords, as the SPARC V8 ABI sizes them. */
import { VOID, type CType } from '../../../formats/dwarf/types';
import { Refusal } from '../../../shared/refusal';
import { CHAR, DOUBLE, FLOAT, integerType } from '../values/value';

export const TYPE_KEYWORDS = ['void', 'char', 'short', 'int', 'long', 'float', 'double', 'signed', 'unsigned', '_Bool'];

const INTEGER_SIZES = new Map([
  ['char', 1],
  ['short', 2],
  ['int', 4],
  ['long', 4],
  ['long long', 8],
]);
const OTHERS = new Map<string, CType>([
  ['void', VOID],
  ['char', CHAR],
  ['float', FLOAT],
  ['double', DOUBLE],
  ['long double', { kind: 'float', name: 'long double', size: 16 }],
  ['_Bool', { ...integerType('_Bool', 1, false), shownAs: 'boolean' }],
]);

export function basicType(words: readonly string[]): CType {
  const other = OTHERS.get(words.join(' '));
  if (other) return other;
  const signs = words.filter((word) => word.endsWith('signed'));
  const base = words.filter((word) => word !== 'int' && !signs.includes(word)).join(' ') || 'int';
  const size = INTEGER_SIZES.get(base);
  if (!size || signs.length > 1) throw new Refusal(`${words.join(' ')} is not a type`);
  return {
    ...integerType([...signs, base].join(' '), size, signs[0] !== 'unsigned'),
    shownAs: size === 1 ? 'character' : undefined,
  };
}

/** The names of <stdint.h>, for a program that does not define them. */
export function fixedWidthType(name: string): CType | undefined {
  const [, unsigned, bits] = /^(u?)int(8|16|32|64)_t$/.exec(name) ?? [];
  return bits ? integerType(name, Number(bits) / 8, !unsigned) : undefined;
}
