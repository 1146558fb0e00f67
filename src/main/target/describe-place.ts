import { hex } from '../../formats/hex';
import type { Image } from '../../formats/image';
import type { Place } from '../../shared/target';
import type { Moment } from '../../sim/types';

export function placeOf({ symbols, lines }: Image, { cycle, pc }: Moment): Place {
  const source = lines.lineAt(pc);
  return { cycle, pc, symbol: symbols.describe(pc), line: source && `${source.file}:${source.line}` };
}

/** As in "at 0x40001238 in main+0x10 (src/main.c:12), cycle 1200". */
export function describePlace({ cycle, pc, symbol, line }: Place): string {
  return [`at ${hex(pc)}`, symbol && ` in ${symbol}`, line && ` (${line})`, `, cycle ${cycle}`].join('');
}
