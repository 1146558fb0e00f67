/** RFC 4180 rows in which text stays text in a spreadsheet. */
import { printable } from './markup';

export type CsvValue = string | number | boolean | undefined;

/** Without it Excel reads UTF-8 in the local code page. */
const BYTE_ORDER_MARK = '\ufeff';
/** Where a formula could start: at the front, or after what some locales' spreadsheets take for the end of a cell. */
const FORMULA_START = /(^|[;\t\n])(?=[\s"]*[=+\-@＝＋－＠])/g;

function cell(value: CsvValue): string {
  if (typeof value !== 'string') return String(value ?? '');
  const text = printable(value).replace(FORMULA_START, "$1'");
  return /[",;\t\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

export function csvRows(rows: readonly (readonly CsvValue[])[]): string {
  return rows.map((row) => `${row.map(cell).join(',')}\r\n`).join('');
}

export function csvHeader(names: readonly string[]): string {
  return BYTE_ORDER_MARK + csvRows([names]);
}
