/** From a line or a function to the addresses where a breakpoint for it goes. */
import type { Compilation } from '../../../formats/dwarf/compilation';
import type { LineRow } from '../../../formats/dwarf/line-program';
import { covers } from '../../../formats/dwarf/lists';
import type { Scope } from '../../../formats/dwarf/scopes';
import type { Image } from '../../../formats/image';
import { Refusal } from '../../../shared/refusal';
import { INSTRUCTION_BYTES, isCall, isTransfer, type Code } from '../code';
import { lineOf, type SourceIndex, type View } from './source-index';
import { baseName, type SourceMap } from './source-map';

export interface Site {
  readonly address: number;
  readonly view?: View;
}

export class Locations {
  constructor(
    private readonly image: Image,
    private readonly index: SourceIndex,
    private readonly map: SourceMap,
    private readonly code: Code,
  ) {}

  ofFunction(name: string): Site[] {
    const sites = this.image.debug.instancesOf(name).map((scope): Site => {
      if (scope.kind === 'function') return this.bodyOf(scope.start);
      return { address: scope.start, view: { depth: this.index.callsAt(scope.start).indexOf(scope) + 1 } };
    });
    if (sites.length > 0) return distinct(sites);
    const symbol = this.image.symbols.named(name);
    if (!symbol) throw new Refusal(`the program has no function or label named ${name}${this.hint()}`);
    if (symbol.kind === 'object')
      throw new Refusal(`${name} is a variable, not code; a watchpoint stops when it changes`);
    return [this.bodyOf(symbol.address)];
  }

  /** Past the prologue of the function that starts at `entry`, where its parameters are in place. */
  bodyOf(entry: number): Site {
    const compilation = this.image.debug.compilationAt(entry);
    const [scope] = this.index.callsAt(entry);
    if (!compilation || compilation.isAssembly || scope?.start !== entry) return { address: entry };
    const rows = compilation.rows().filter(({ address }) => address >= entry && covers(scope.ranges, address));
    // GCC marks no end of the prologue, but starts a second statement there.
    const body = rows.find(({ endsPrologue }) => endsPrologue) ?? rows.filter(({ isStatement }) => isStatement)[1];
    return { address: body && this.isStraight(entry, body.address) ? body.address : entry, view: { depth: 1 } };
  }

  /** A line without code gives way to the next that has some. */
  ofLine(file: string, line: number): Site[] {
    const found = this.image.debug.compilations().flatMap((compilation) => {
      const files = new Set(
        compilation.files().filter((recorded) => this.mayMatch(recorded, file) && this.map.matches(recorded, file)),
      );
      if (files.size === 0) return [];
      const rows = compilation.rows().filter((row) => row.isStatement && row.line >= line && files.has(row.file ?? ''));
      return [{ compilation, rows }];
    });
    if (found.length === 0) throw this.unknownFile(file);
    const nearest = found.flatMap(({ rows }) => rows).reduce((least, row) => Math.min(least, row.line), Infinity);
    if (nearest === Infinity) throw new Refusal(`${file} has no code at or after line ${line}`);
    return distinct(
      found.flatMap(({ compilation, rows }) =>
        this.sitesOfRows(
          compilation,
          rows.filter((row) => row.line === nearest),
        ),
      ),
    );
  }

  /** A line has many rows. Each copy of its function gets a breakpoint at the first. */
  private sitesOfRows(compilation: Compilation, rows: readonly LineRow[]): Site[] {
    // Where GCC optimises, it marks only true starts of statements, so a second mark is a second copy.
    const marksCopies =
      compilation.isAssembly || (compilation.isFromGcc && compilation.rows().some((row) => !row.isStatement));
    const firsts = new Map<Scope | undefined, LineRow>();
    return rows.flatMap((row): Site[] => {
      const calls = this.index.callsAt(row.address);
      const depth = compilation.depthOfLine(calls, row) || calls.length;
      const first = firsts.get(calls[depth - 1]);
      if (first && !(marksCopies && first.column === row.column)) return [];
      if (!first) firsts.set(calls[depth - 1], row);
      const opensFunction = calls[0]?.start === row.address && compilation.rowsAt(row.address)[0] === row;
      return [opensFunction ? this.bodyOf(row.address) : { address: row.address, view: { depth, line: lineOf(row) } }];
    });
  }

  private isStraight(from: number, to: number): boolean {
    for (let address = from; address < to; address += INSTRUCTION_BYTES) {
      const decoded = this.code.inImage(address);
      if (!decoded) break;
      if (isTransfer(decoded) && !isCall(decoded)) return false;
    }
    return true;
  }

  /** A quick test, since a large program names its headers many thousands of times. */
  private mayMatch(recorded: string, given: string): boolean {
    return recorded.toLowerCase().endsWith(given.slice(given.search(/[^/\\]*$/)).toLowerCase());
  }

  private unknownFile(file: string): Refusal {
    const namesake = this.index.files().find((each) => baseName(each) === baseName(file));
    const advice = namesake ? `; it has ${namesake}, so map that folder if the sources have moved` : this.hint();
    return new Refusal(`the program has no source file ${file}${advice}`);
  }

  private hint(): string {
    const { debug } = this.image;
    const [problem] = debug.problems();
    if (problem) return `; ${problem}`;
    return debug.compilations().length === 0 ? '; it has no debug information, so build it with -g' : '';
  }
}

function distinct(sites: readonly Site[]): Site[] {
  return sites.filter(({ address }, index) => sites.findIndex((site) => site.address === address) === index);
}
