import type { District } from '../district.js';
import { densityMatrix, normalizedMatrix, type Matrix } from '../matrices.js';
import type { Finding } from '../methods/method.js';
import type { Points } from '../points.js';
import { countVenues, type Layout, type Tally } from '../tally.js';
import type { Random } from './random.js';

/** Every z uniform in [0, 1]: the paper's random matrix. */
export function uniformMatrix(rows: number, categories: number, random: Random): Matrix {
  return Array.from({ length: categories }, () => {
    const column = new Float64Array(rows);
    for (let row = 0; row < rows; row++) column[row] = random();
    return column;
  });
}

/** Puts every venue in a cell drawn uniformly; where cells are uneven, with a chance in proportion to its area. */
export function scatterVenues(layout: Layout, points: Points, random: Random): Tally {
  const rowAt = layout.grid.uneven ? rowByArea(layout) : (share: number) => Math.floor(share * layout.cells.length);
  const rowOfVenue = layout.rowOfVenue.map((row) => (row < 0 ? row : rowAt(random())));
  return countVenues(layout, points, rowOfVenue);
}

/** With the rows laid end to end: the one that lies at a share of the whole area. */
function rowByArea({ areas }: Layout): (share: number) => number {
  const ends = areas.slice();
  for (let row = 1; row < ends.length; row++) ends[row] += ends[row - 1];
  return (share) => {
    const area = share * ends[ends.length - 1];
    let [low, high] = [0, ends.length - 1];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (ends[middle] > area) high = middle;
      else low = middle + 1;
    }
    return low;
  };
}

/** Most random matrices have no district, and are spared their z. */
export function findingIn(tally: Tally, districts: readonly District[]): Finding {
  const z = districts.length > 0 ? normalizedMatrix(densityMatrix(tally), tally.layout.cellCount) : [];
  return { layout: tally.layout, z, districts };
}
