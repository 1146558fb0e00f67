/** Values as one line of text. It shows only the start of a large one, so as to read little. */
import { OptimisedOut } from '../../../formats/dwarf/stack-value';
import { plain, sizeOf, type ArrayType, type CType, type IntegerType } from '../../../formats/dwarf/types';
import { FormatError } from '../../../formats/format-error';
import { hex } from '../../../formats/hex';
import type { SymbolTable } from '../../../formats/symbols';
import type { Variable } from '../../../shared/source-debug';
import { WORD_BYTES } from '../../../sim/bits';
import { Unreadable, type CachedTarget } from '../cached-target';
import { addressOf, widthOf } from './storage';
import { CHAR, elementOf, memberOf, scalarOf, valueAt, type Value } from './value';

const MOST_ITEMS = 16;
const MOST_CHARACTERS = 64;
/** A string's length is unknown, so it is fetched a little at a time. */
const FETCH_BYTES = 16;
const SINGLE = { size: 4, mostDigits: 9 } as const;
export const ESCAPES: Readonly<Record<string, string>> = {
  a: '\x07',
  b: '\b',
  f: '\f',
  n: '\n',
  r: '\r',
  t: '\t',
  v: '\v',
  '\\': '\\',
};

/** Says why a value cannot be had, and rethrows any other error. */
export function explain(error: unknown): Pick<Variable, 'status' | 'value'> {
  if (error instanceof OptimisedOut) return { status: 'optimised-out', value: `<${error.message}>` };
  if (error instanceof Unreadable) return { status: 'unreadable', value: `<${error.message}>` };
  if (error instanceof FormatError)
    return { status: 'unreadable', value: `<damaged debug information: ${error.message}>` };
  throw error;
}

function isCharacter(type: CType): boolean {
  const bare = plain(type);
  return bare.kind === 'integer' && bare.shownAs === 'character';
}

/** Bytes are numbers, whereas plain `char` is text. */
function isText(type: CType): boolean {
  const bare = plain(type);
  return bare.kind === 'integer' && bare.name === 'char';
}

/** One use each: it counts what it has shown. */
export class ValueText {
  private itemsLeft = MOST_ITEMS;

  constructor(
    private readonly target: CachedTarget,
    private readonly symbols: SymbolTable,
    private readonly hexadecimal = false,
  ) {}

  /** Throws if none of the value can be had. */
  async of(value: Value): Promise<string> {
    const { type, storage } = value;
    const bare = plain(type);
    const source = storage[0]?.source;
    if (source?.kind === 'absent' && storage.every((span) => span.source.kind === 'absent'))
      throw new OptimisedOut(source.reason);
    switch (bare.kind) {
      case 'integer':
        return this.integer(BigInt(await scalarOf(this.target, value)), bare, widthOf(storage));
      case 'float':
        return floatText(Number(await scalarOf(this.target, value)), bare.size);
      case 'pointer':
        return this.pointer(Number(await scalarOf(this.target, value)), bare.target);
      case 'function':
        return this.address(addressOf(storage) ?? 0);
      case 'array':
        return this.array(value, bare);
      case 'record': {
        if (bare.isOpaque) return '<incomplete type>';
        const members = bare.members();
        await this.fetchStart(value);
        return this.list(members.length, async (index) => {
          const { name } = members[index];
          return (name ? `${name} = ` : '') + (await this.part(memberOf(value, members[index])));
        });
      }
      case 'void':
        return `<${bare.name}>`;
    }
  }

  private part(value: Value): Promise<string> {
    return this.of(value).catch((error: unknown) => explain(error).value);
  }

  private async list(count: number, item: (index: number) => Promise<string>): Promise<string> {
    const items: string[] = [];
    while (items.length < count && this.itemsLeft-- > 0) items.push(await item(items.length));
    return `{${[...items, ...(items.length < count ? ['...'] : [])].join(', ')}}`;
  }

  /** One request instead of one for each member. It throws if not even the first byte is there. */
  private async fetchStart({ type, storage }: Value, bytes = this.itemsLeft * WORD_BYTES): Promise<void> {
    const address = addressOf(storage);
    if (address === undefined || sizeOf(type) === 0 || bytes <= 0) return;
    await this.target.prefetch(address, Math.min(sizeOf(type), bytes));
    await this.target.bytes(address, 1);
  }

  private async array(value: Value, { element, count }: ArrayType): Promise<string> {
    if (count === undefined) return this.pointer(addressOf(value.storage) ?? 0, element);
    await this.fetchStart(
      value,
      isText(element) ? FETCH_BYTES : this.itemsLeft * Math.min(sizeOf(element), WORD_BYTES),
    );
    if (isText(element) && !this.hexadecimal) return this.string(value, count);
    return this.list(count, async (index) => {
      const item = elementOf(value, element, index);
      return this.part(
        isCharacter(element) ? { ...item, type: { ...(plain(element) as IntegerType), shownAs: undefined } } : item,
      );
    });
  }

  private async pointer(address: number, target: CType): Promise<string> {
    if (address === 0 || !isText(target)) return this.address(address);
    const text = await this.string(valueAt(address, CHAR), Infinity).catch((error: unknown) => explain(error).value);
    return `${this.address(address)} ${text}`;
  }

  private address(address: number): string {
    const symbol = this.symbols.containing(address);
    // A label says nothing of the bytes after it, which may be constants without a name.
    const isSure = symbol && (symbol.size > 0 || symbol.address === address) && address !== 0;
    return isSure ? `${hex(address)} <${this.symbols.describe(address)}>` : hex(address);
  }

  private async string(start: Value, length: number): Promise<string> {
    const address = addressOf(start.storage);
    let text = '';
    for (let index = 0; index < length; index++) {
      if (index === MOST_CHARACTERS) return `"${text}"...`;
      if (address !== undefined && index % FETCH_BYTES === 0)
        await this.target.prefetch(address + index, Math.min(FETCH_BYTES, length - index));
      const code = Number(await scalarOf(this.target, elementOf(start, CHAR, index)));
      if (code === 0) break;
      text += escaped(code, '"');
    }
    return `"${text}"`;
  }

  private integer(value: bigint, { shownAs, enumerators }: IntegerType, bits: number): string {
    if (this.hexadecimal) return `0x${BigInt.asUintN(bits, value).toString(16)}`;
    if (shownAs === 'character') return `${value} '${escaped(Number(value), "'")}'`;
    if (shownAs === 'boolean' && value <= 1n) return String(value === 1n);
    return enumerators?.find((enumerator) => enumerator.value === value)?.name ?? String(value);
  }
}

function escaped(code: number, quote: string): string {
  const character = String.fromCharCode(code & 0xff);
  const letter = character === quote ? quote : Object.keys(ESCAPES).find((each) => ESCAPES[each] === character);
  if (letter) return `\\${letter}`;
  return /[ -~]/.test(character) ? character : `\\${character.charCodeAt(0).toString(8).padStart(3, '0')}`;
}

/** With the fewest digits that give the same value back. */
function floatText(value: number, size: number): string {
  if (!Number.isFinite(value)) return Number.isNaN(value) ? 'nan' : value < 0 ? '-inf' : 'inf';
  if (Object.is(value, -0)) return '-0';
  for (let digits = 1; size === SINGLE.size && digits <= SINGLE.mostDigits; digits++) {
    const shorter = Number(value.toPrecision(digits));
    if (Math.fround(shorter) === value) return String(shorter);
  }
  return String(value);
}
