import type { Row } from './trace-tables.js';

/** RFC 4180. A missing value is an empty field. `columns` are used where there is no row to take them from. */
export function rowsCsv(rows: readonly Row[], columns: readonly string[] = []): string {
  const header = rows.length > 0 ? Object.keys(rows[0]) : columns;
  const lines = [header, ...rows.map((row) => header.map((column) => field(row[column])))];
  return lines.map((line) => `${line.join(',')}\n`).join('');
}

function field(value: Row[string]): string {
  if (typeof value !== 'string') return String(value ?? '');
  // A spreadsheet would run such text as a formula.
  const text = /^\s*[-=+@]/.test(value) ? `'${value}` : value;
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}
