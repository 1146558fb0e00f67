/** The tokens of a C expression. */
import { Refusal } from '../../../shared/refusal';
import {
  CHAR,
  DOUBLE,
  FLOAT,
  INT,
  LONG_LONG,
  scalarValue,
  UNSIGNED,
  UNSIGNED_LONG_LONG,
  type Value,
} from '../values/value';
import { ESCAPES } from '../values/value-text';

export interface Token {
  readonly kind: 'name' | 'literal' | 'operator' | 'end';
  readonly text: string;
}

const PATTERNS = [
  ['literal', /0x\w*|\.?\d(?:e[+-]|[\w.])*|'(?:\\.|[^'\\])*'/iy],
  ['name', /[\p{L}_][\p{L}\w]*/uy],
  ['operator', /->|\+\+|--|&&|\|\||(?:<<|>>|[-+*/%&|^<>=!])=?|[~?:.()[\]@$]/y],
] as const;
const LONGEST_EXPRESSION = 1000;

export function tokenise(text: string): Token[] {
  if (text.length > LONGEST_EXPRESSION)
    throw new Refusal(`an expression may have up to ${LONGEST_EXPRESSION} characters`);
  const tokens: Token[] = [];
  for (let rest = text.trimStart(); rest; rest = rest.slice(tokens.at(-1)!.text.length).trimStart())
    tokens.push(firstToken(rest));
  return [...tokens, { kind: 'end', text: '' }];
}

function firstToken(rest: string): Token {
  for (const [kind, pattern] of PATTERNS) {
    pattern.lastIndex = 0;
    const text = pattern.exec(rest)?.[0];
    if (text) return { kind, text };
  }
  throw new Refusal(
    rest[0] === '"' ? 'an expression cannot hold a string' : `an expression cannot hold ${[...rest][0]}`,
  );
}

export function literalValue(text: string): Value {
  if (text.startsWith("'")) return scalarValue(CHAR, BigInt(characterCode(text)));
  const [, digits, suffix = ''] =
    /^(0x[\da-f]+|0b[01]+|0[0-7]*|[1-9]\d*)(u?l{0,2}|l{1,2}u)$/.exec(text.toLowerCase().replaceAll('_', '')) ?? [];
  if (digits) return integerLiteral(digits, suffix);
  const [, real, single] = /^((?:\d+\.\d*|\.\d+|\d+(?=e))(?:e[+-]?\d+)?)(?:(f)|l)?$/i.exec(text) ?? [];
  if (!real) throw new Refusal(`${text} is not a number`);
  return scalarValue(single ? FLOAT : DOUBLE, Number(real));
}

/** It has the first type that holds it: C11, section 6.4.4.1. */
function integerLiteral(digits: string, suffix: string): Value {
  const value = BigInt(digits.replace(/^0(?=\d)/, '0o'));
  const isDecimal = !digits.startsWith('0');
  const type = [INT, UNSIGNED, LONG_LONG, UNSIGNED_LONG_LONG].find(
    (each) =>
      (suffix.includes('u') ? !each.signed : each !== UNSIGNED || !isDecimal) &&
      (!suffix.includes('ll') || each.size === LONG_LONG.size) &&
      value < 1n << BigInt(8 * each.size - Number(each.signed)),
  );
  if (!type) throw new Refusal(`${digits} does not fit in 64 bits`);
  return scalarValue(type, value);
}

function characterCode(literal: string): number {
  const [, octal, hexadecimal, letter, ordinary] =
    /^'(?:\\([0-7]{1,3})|\\x([\da-fA-F]{1,2})|\\(.)|([ -~]))'$/.exec(literal) ?? [];
  if (octal ?? hexadecimal) return octal ? parseInt(octal, 8) : parseInt(hexadecimal, 16);
  if (!(letter ?? ordinary)) throw new Refusal(`${literal} is not one character`);
  return (ordinary ?? ESCAPES[letter] ?? letter).charCodeAt(0);
}
