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

/** Puts every venue in a cell drawn uniformly. */
export function scatterVenues(layout: Layout, points: Points, random: Random): Tally {
  const rowOfVenue = layout.rowOfVenue.map((row) => (row < 0 ? row : Math.floor(random() * layout.cells.length)));
  return countVenues(layout, points, rowOfVenue);
}

/** Most random matrices have no district, and are spared their z. */
export function findingIn(tally: Tally, districts: readonly District[]): Finding {
  const z = districts.length > 0 ? normalizedMatrix(densityMatrix(tally), tally.layout.cellCount) : [];
  return { layout: tally.layout, z, districts };
}
