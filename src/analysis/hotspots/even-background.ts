import type { Tally } from '../tally.js';
import type { Terrain } from './terrain.js';

/** Standard deviations of likeness between nearby venues beyond which the background is uneven. */
const MAX_Z = 2.5;
/** With fewer venues in the background the test would pass for want of evidence. */
const MIN_VENUES = 700;

/**
 * Whether the categories are evenly mixed outside the `excluded` rows. With residuals rᵢₖ = count − expected, it sums
 * Σₖ rᵢₖ·rⱼₖ over pairs of touching cells, and the like term for pairs of venues within a cell. Each term has mean 0 in
 * an even mix, so their sum over the root of their squares is about standard normal.
 */
export function isEvenBackground({ neighbours }: Terrain, { counts, rowTotals }: Tally, excluded: Uint8Array): boolean {
  const rows = [...rowTotals.keys()].filter((row) => rowTotals[row] > 0 && excluded[row] === 0);
  const pairs = rows.flatMap((row) =>
    neighbours[row].flatMap((other) => (other > row && excluded[other] === 0 ? [row, other] : [])),
  );
  const sum = (column: Int32Array): number => rows.reduce((subtotal, row) => subtotal + column[row], 0);
  const total = sum(rowTotals);
  if (total < MIN_VENUES) return false;

  const terms = new Float64Array(rows.length + pairs.length / 2);
  for (const column of counts) {
    const share = sum(column) / total;
    const residual = (row: number): number => column[row] - rowTotals[row] * share;
    rows.forEach((row, i) => {
      terms[i] += (residual(row) ** 2 - column[row] * (1 - 2 * share) - rowTotals[row] * share * share) / 2;
    });
    for (let i = 0; i < pairs.length; i += 2) terms[rows.length + i / 2] += residual(pairs[i]) * residual(pairs[i + 1]);
  }
  return terms.reduce((a, b) => a + b, 0) <= MAX_Z * Math.sqrt(terms.reduce((a, b) => a + b * b, 0));
}
