/** Parses C expressions, with `$l0` or `%l0` for a register and `pointer[0]@count` for an array. */
import type { CType } from '../../../formats/dwarf/types';
import { Refusal } from '../../../shared/refusal';
import { pointerTo, type Value } from '../values/value';
import { basicType, fixedWidthType, TYPE_KEYWORDS } from './basic-types';
import { literalValue, tokenise, type Token } from './tokens';

export type Expression =
  | { readonly kind: 'literal'; readonly value: Value }
  | { readonly kind: 'name' | 'register'; readonly name: string }
  | { readonly kind: 'member'; readonly name: string; readonly operands: readonly [Expression] }
  | { readonly kind: 'cast'; readonly type: CType; readonly operands: readonly [Expression] }
  | { readonly kind: 'size-of-type'; readonly type: CType }
  | { readonly kind: 'unary'; readonly operator: string; readonly operands: readonly [Expression] }
  /** Indexing is the operator `[`. An assignment's operator is what stands before its `=`. */
  | {
      readonly kind: 'binary' | 'assignment';
      readonly operator: string;
      readonly operands: readonly [Expression, Expression];
    }
  | { readonly kind: 'conditional'; readonly operands: readonly [Expression, Expression, Expression] };

/** Loosest first. */
const BINARY_LEVELS = ['||', '&&', '|', '^', '&', '== !=', '< > <= >=', '<< >>', '@', '+ -', '* / %'].map((level) =>
  level.split(' '),
);
const UNARY = ['-', '+', '!', '~', '*', '&', 'sizeof'];
const ASSIGNMENTS = ['=', '+=', '-=', '*=', '/=', '%=', '&=', '|=', '^=', '<<=', '>>='];
const QUALIFIERS = ['const', 'volatile'];
const TAGS = ['struct', 'union', 'enum'];
const DEEPEST_NESTING = 100;

export type TypeLookup = (name: string) => CType | undefined;

export const parse = (text: string, typeNamed: TypeLookup): Expression => new Parser(tokenise(text), typeNamed).whole();

/** The expression and all that it is made of. */
export const partsOf = (expression: Expression): Expression[] => [
  expression,
  ...('operands' in expression ? expression.operands.flatMap(partsOf) : []),
];

export const assigns = (expression: Expression): boolean =>
  partsOf(expression).some(({ kind }) => kind === 'assignment');

/** Parses what must not change the program. */
export function parseLook(text: string, typeNamed: TypeLookup): Expression {
  const expression = parse(text, typeNamed);
  if (assigns(expression)) throw new Refusal(`${text} would change the program; to compare, write ==`);
  return expression;
}

class Parser {
  private position = 0;
  private depth = 0;

  constructor(
    private readonly tokens: readonly Token[],
    private readonly typeNamed: TypeLookup,
  ) {}

  whole(): Expression {
    const expression = this.assignment();
    if (this.next.kind !== 'end') throw this.expected('an operator');
    return expression;
  }

  private get next(): Token {
    return this.tokens[this.position];
  }

  private take(...texts: readonly string[]): string | undefined {
    return texts.includes(this.next.text) ? this.tokens[this.position++].text : undefined;
  }

  private need(text: string): void {
    if (!this.take(text)) throw this.expected(text);
  }

  private name(): string {
    if (this.next.kind !== 'name') throw this.expected('a name');
    return this.tokens[this.position++].text;
  }

  private expected(what: string): Refusal {
    const { kind, text } = this.next;
    if (text === '++' || text === '--') return new Refusal(`${text} is not supported; write ${text[0]}= 1`);
    return new Refusal(`expected ${what} ${kind === 'end' ? 'at the end of the expression' : `before ${text}`}`);
  }

  private assignment(): Expression {
    if (++this.depth > DEEPEST_NESTING) throw new Refusal('the expression is nested too deeply');
    let expression = this.binary(0);
    const operator = this.take('?', ...ASSIGNMENTS);
    if (operator === '?') {
      const ifTrue = this.assignment();
      this.need(':');
      expression = { kind: 'conditional', operands: [expression, ifTrue, this.assignment()] };
    } else if (operator) {
      expression = { kind: 'assignment', operator: operator.slice(0, -1), operands: [expression, this.assignment()] };
    }
    this.depth--;
    return expression;
  }

  private binary(level: number): Expression {
    if (level === BINARY_LEVELS.length) return this.unary();
    let left = this.binary(level + 1);
    for (let operator; (operator = this.take(...BINARY_LEVELS[level]));) {
      left = { kind: 'binary', operator, operands: [left, this.binary(level + 1)] };
    }
    return left;
  }

  private unary(): Expression {
    const operator = this.take(...UNARY);
    const type = !operator || operator === 'sizeof' ? this.typeInBrackets() : undefined;
    if (type) return operator ? { kind: 'size-of-type', type } : { kind: 'cast', type, operands: [this.unary()] };
    return operator ? { kind: 'unary', operator, operands: [this.unary()] } : this.postfix();
  }

  private postfix(): Expression {
    let expression = this.primary();
    for (let operator; (operator = this.take('.', '->', '[', '('));) {
      if (operator === '(')
        throw new Refusal('an expression cannot call a function, since looking must not change the program');
      if (operator === '[') {
        expression = { kind: 'binary', operator, operands: [expression, this.assignment()] };
        this.need(']');
      } else expression = { kind: 'member', name: this.name(), operands: [expression] };
    }
    return expression;
  }

  private primary(): Expression {
    if (this.take('$', '%')) return { kind: 'register', name: this.name() };
    if (this.next.kind === 'name') return { kind: 'name', name: this.name() };
    if (this.next.kind === 'literal')
      return { kind: 'literal', value: literalValue(this.tokens[this.position++].text) };
    if (!this.take('(')) throw this.expected('a value');
    const inner = this.assignment();
    this.need(')');
    return inner;
  }

  private typeInBrackets(): CType | undefined {
    const start = this.position;
    const base = this.take('(') && this.baseType();
    if (!base) {
      this.position = start;
      return undefined;
    }
    const type = this.declarator()(base);
    this.need(')');
    return type;
  }

  private baseType(): CType | undefined {
    const words: string[] = [];
    for (let word; (word = this.take(...QUALIFIERS, ...TYPE_KEYWORDS));)
      if (!QUALIFIERS.includes(word)) words.push(word);
    if (words.length > 0) return basicType(words);
    if (this.next.kind !== 'name') return undefined;
    const tag = this.take(...TAGS);
    const name = tag ? `${tag} ${this.name()}` : this.name();
    const type = this.typeNamed(name) ?? fixedWidthType(name);
    if (tag && !type) throw new Refusal(`the program has no ${name}`);
    return type;
  }

  /** Such as `*` or `(*)[4]`. It returns what that does to the type before it. */
  private declarator(): (base: CType) => CType {
    while (this.take(...QUALIFIERS));
    if (this.take('*')) {
      const rest = this.declarator();
      return (base) => rest(pointerTo(base));
    }
    let inner = (type: CType): CType => type;
    if (this.take('(')) {
      inner = this.declarator();
      this.need(')');
    }
    const counts: number[] = [];
    while (this.take('[')) {
      if (!/^\d+$/.test(this.next.text)) throw this.expected('a length');
      counts.push(Number(this.tokens[this.position++].text));
      this.need(']');
    }
    return (base) => inner(counts.reduceRight((element: CType, count) => ({ kind: 'array', element, count }), base));
  }
}
