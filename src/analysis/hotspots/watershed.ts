import type { Terrain } from './terrain.js';

/** A peak stands on its own when it is this many times higher than the pass to a higher one. */
const PROMINENCE = 1.06;

/**
 * Cuts one connected stretch of rows at the valleys between its peaks, so that a belt around a city becomes several
 * districts. Each row climbs to a peak. Then neighbouring basins are joined, highest pass first, unless the lower peak
 * is prominent and both basins could stand alone.
 */
export function watershed(
  { neighbours }: Terrain,
  rows: readonly number[],
  heights: Float64Array,
  standsAlone: (rows: readonly number[]) => boolean,
): number[][] {
  interface Basin {
    readonly peak: number;
    readonly rows: number[];
    into?: Basin;
    standing?: boolean;
  }
  const basinOf = new Map<number, Basin>();
  const basins: Basin[] = [];
  const passes: [Basin, Basin, number][] = [];
  for (const row of rows.toSorted((a, b) => heights[b] - heights[a] || a - b)) {
    const above = neighbours[row]
      .filter((other) => basinOf.has(other))
      .sort((a, b) => heights[b] - heights[a])
      .map((other) => basinOf.get(other) as Basin);
    const basin = above.at(0) ?? basins[basins.push({ peak: heights[row], rows: [] }) - 1];
    basin.rows.push(row);
    basinOf.set(row, basin);
    for (const other of above) if (other !== basin) passes.push([basin, other, heights[row]]);
  }

  const current = (basin: Basin): Basin => (basin.into ? (basin.into = current(basin.into)) : basin);
  const stands = (basin: Basin): boolean => (basin.standing ||= standsAlone(basin.rows));
  for (const [one, other, height] of passes) {
    const [high, low] = [current(one), current(other)].sort((a, b) => b.peak - a.peak);
    if (high === low || (low.peak >= PROMINENCE * height && stands(low) && stands(high))) continue;
    for (const row of low.rows) high.rows.push(row);
    low.into = high;
  }
  return basins.filter((basin) => !basin.into).map((basin) => basin.rows);
}
