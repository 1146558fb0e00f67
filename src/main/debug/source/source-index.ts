/** From an address to functions and lines. */
import type { LineRow } from '../../../formats/dwarf/line-program';
import type { SourceLine } from '../../../formats/dwarf/line-table';
import type { Scope } from '../../../formats/dwarf/scopes';
import type { Image } from '../../../formats/image';
import type { CodePosition } from '../../../shared/source-debug';
import type { SourceMap } from './source-map';

/** In optimised code one address can be the start of several statements and inlined calls. A view picks one. */
export interface View {
  /** How many of the functions at the address, the real one first, have been entered. */
  readonly depth: number;
  /** Unless given, the line of the next inlined call, or else of the address. */
  readonly line?: SourceLine;
}

export interface Level {
  readonly calls: readonly Scope[];
  readonly scopes: readonly Scope[];
  readonly line?: SourceLine;
}

export const sameLine = (a?: SourceLine, b?: SourceLine): boolean => a?.line === b?.line && a?.file === b?.file;
export const lineOf = (row?: LineRow): SourceLine | undefined =>
  row?.file && row.line > 0 ? { file: row.file, line: row.line } : undefined;

export class SourceIndex {
  constructor(
    private readonly image: Image,
    private readonly map: SourceMap,
  ) {}

  files(): string[] {
    const recorded = new Set(this.image.debug.compilations().flatMap((compilation) => compilation.files()));
    const real = [...recorded].filter((file) => file && !file.endsWith('>'));
    return [...new Set(real.map((file) => this.map.local(file)))].sort();
  }

  isAssembly(address: number): boolean {
    return this.image.debug.compilationAt(address)?.isAssembly ?? false;
  }

  /** The real function, then the calls inlined into it. */
  callsAt(address: number): Scope[] {
    return this.image.debug.scopesAt(address).filter(({ kind }) => kind !== 'block');
  }

  /** A line of the innermost function there, since the rows of an inlined call may outlast its code. */
  lineAt(address: number): SourceLine | undefined {
    const rows = this.rowsAt(address);
    const innermost = Math.max(...rows.map(({ depth }) => depth));
    const own = rows.filter(({ depth }) => depth === innermost);
    return lineOf(own.findLast(({ isStatement }) => isStatement) ?? own.at(-1));
  }

  /** The last statement that starts at exactly this address. */
  statementAt(address: number): Required<View> | undefined {
    const isInFunction = this.callsAt(address).length > 0;
    const row = this.rowsAt(address).findLast(
      (row) => row.isStatement && row.address === address && (row.depth > 0 || !isInFunction),
    );
    const line = lineOf(row);
    return row && line && { depth: row.depth, line };
  }

  callLineOf(inlined: Scope): SourceLine | undefined {
    return this.image.debug.compilationAt(inlined.start)?.callOf(inlined);
  }

  /** A program that is about to start an inlined call is still at the line that calls it. */
  viewAt(address: number): View {
    const calls = this.callsAt(address);
    let depth = calls.length;
    while (depth > 1 && calls[depth - 1].start === address) depth--;
    return { depth };
  }

  /** Innermost first, and never empty. */
  levelsAt(address: number, view?: View): Level[] {
    const scopes = this.image.debug.scopesAt(address);
    const calls = scopes.filter(({ kind }) => kind !== 'block');
    if (calls.length === 0) return [{ calls, scopes, line: view?.line ?? this.lineAt(address) }];
    const levels = calls.slice(0, view?.depth || calls.length).map((call, index): Level => {
      const inner: Scope | undefined = calls[index + 1];
      return {
        calls: calls.slice(0, index + 1),
        scopes: scopes.slice(scopes.indexOf(call), inner && scopes.indexOf(inner)),
        line: inner ? this.callLineOf(inner) : this.lineAt(address),
      };
    });
    const [innermost, ...outer] = levels.reverse();
    return [{ ...innermost, line: view?.line ?? innermost.line }, ...outer];
  }

  positionAt(address: number, view?: View): CodePosition {
    const [{ calls, line }] = this.levelsAt(address, view);
    return this.position(address, calls.at(-1), line);
  }

  position(address: number, inside: Scope | undefined, line: SourceLine | undefined): CodePosition {
    return {
      address,
      function: inside?.name ?? this.image.symbols.containing(address)?.name,
      source: line && { file: this.map.local(line.file), line: line.line },
    };
  }

  private rowsAt(address: number): (LineRow & Pick<View, 'depth'>)[] {
    const [compilation, calls] = [this.image.debug.compilationAt(address), this.callsAt(address)];
    return compilation?.rowsAt(address).map((row) => ({ ...row, depth: compilation.depthOfLine(calls, row) })) ?? [];
  }
}
