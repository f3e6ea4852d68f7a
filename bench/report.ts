import { cpus } from 'node:os';
import { join, resolve } from 'node:path';

/** The real data that docs/development.md lists. */
export const dataFile = (file: string) => join(resolve(process.env.TEST_DATA_DIR ?? '../shared/data'), file);

export const machine = () => `${cpus().length} × ${cpus()[0].model.trim()}, Node ${process.version}`;

/** Prints a Markdown table a row at a time, so that a long run shows its progress. */
export function table(...header: string[]) {
  const row = (...cells: unknown[]) => console.log(`| ${cells.join(' | ')} |`);
  console.log();
  row(...header);
  console.log(`|${'---|'.repeat(header.length)}`);
  return row;
}

export const quantile = (values: number[], share: number) =>
  values.toSorted((a, b) => a - b)[Math.round(share * (values.length - 1))];
export const median = (values: number[]) => quantile(values, 0.5);
