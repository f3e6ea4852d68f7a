import { cpus } from 'node:os';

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

export const seconds = (milliseconds: number) => `${(milliseconds / 1000).toFixed(milliseconds < 1000 ? 2 : 1)} s`;

export async function milliseconds(work: () => unknown): Promise<number> {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

/** Prints a ratio against its target. A miss makes the run exit with 1. */
export type Verdict = (
  work: string,
  ours: string,
  peer: string,
  ratio: number,
  bound: '≥' | '≤',
  target: number,
) => void;

export function verdicts(): Verdict {
  const row = table('Work', 'Ours', 'Peer', 'Ratio', 'Target');
  return (work, ours, peer, ratio, bound, target) => {
    const met = bound === '≥' ? ratio >= target : ratio <= target;
    if (!met) process.exitCode = 1;
    row(work, ours, peer, ratio.toFixed(2), `${bound} ${target}${met ? '' : ', **missed**'}`);
  };
}
