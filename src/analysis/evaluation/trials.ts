import type { Grid } from '../cells.js';
import { discover, type Deltad } from '../discovery.js';
import type { District } from '../district.js';
import { geosubclu } from '../geosubclu.js';
import { densityMatrix, normalizedMatrix, type Matrix } from '../matrices.js';
import { emptyRowsFor, findDistricts, type MethodSpec } from '../methods.js';
import { sse } from '../metrics.js';
import type { Points } from '../points.js';
import { countVenues, layOut, type Layout, type Tally } from '../tally.js';
import { compareHalves, type SplitOutcome } from './compare-halves.js';
import { randomStream, shuffle, type Random } from './random.js';

export interface MatrixOutcome {
  readonly sse: number;
  readonly clusterCount: number;
}

export function outcomeOf(layout: Pick<Layout, 'x' | 'y'>, z: Matrix, districts: readonly District[]): MatrixOutcome {
  return {
    sse: districts.reduce((sum, district) => sum + sse(layout, z, district), 0),
    clusterCount: districts.length,
  };
}

/** Every z uniform in [0, 1]: the paper's random matrix. */
export function uniformMatrix(rows: number, categories: number, random: Random): Matrix {
  return Array.from({ length: categories }, () => {
    const column = new Float64Array(rows);
    for (let row = 0; row < rows; row++) column[row] = random();
    return column;
  });
}

export function randomHalves(layout: Layout, points: Points, random: Random): [Tally, Tally] {
  const sides = shuffle(
    layout.rowOfVenue.map((_, venue) => venue % 2),
    random,
  );
  const half = (side: number): Tally =>
    countVenues(
      layout,
      points,
      layout.rowOfVenue.map((row, venue) => (sides[venue] === side ? row : -1)),
    );
  return [half(0), half(1)];
}

/** The single runs that evaluations are made of. Each depends on the seed and its number alone. */
export class Trials {
  private readonly layout: Layout;
  private readonly tally: Tally;
  private everyCell?: Layout;
  private deltad?: Deltad;

  constructor(
    private readonly grid: Grid,
    private readonly points: Points,
    private readonly method: MethodSpec,
    private readonly seed: number,
  ) {
    this.layout = layOut(grid, points, emptyRowsFor(method));
    this.tally = countVenues(this.layout, points);
  }

  real(): MatrixOutcome {
    return this.outcome(this.tally);
  }

  /**
   * GeoSubClu gets the paper's matrix, with the real minpts. `hotspots` reads counts, not z, so for it every venue is
   * put in a cell drawn uniformly.
   */
  uniform(run: number): MatrixOutcome {
    const { method, points } = this;
    const random = randomStream(this.seed, run);
    const layout = (this.everyCell ??= layOut(this.grid, points, 'all'));
    if (method.name === 'hotspots') {
      const rowOfVenue = layout.rowOfVenue.map((row) => (row < 0 ? row : Math.floor(random() * layout.cells.length)));
      return this.outcome(countVenues(layout, points, rowOfVenue));
    }
    const z = uniformMatrix(layout.cells.length, points.categoryCount, random);
    this.deltad ??= discover(densityMatrix(this.tally), layout.cellCount);
    return outcomeOf(layout, z, geosubclu(layout, z, this.deltad, method));
  }

  /** The venues stay in place and their categories are permuted. */
  shuffle(run: number): MatrixOutcome {
    const categories = shuffle(this.points.categories.slice(), randomStream(this.seed, run));
    return this.outcome(countVenues(this.layout, { ...this.points, categories }));
  }

  split(run: number): SplitOutcome {
    const [a, b] = randomHalves(this.layout, this.points, randomStream(this.seed, run));
    return compareHalves(findDistricts(a, this.method), findDistricts(b, this.method), b);
  }

  private outcome(tally: Tally): MatrixOutcome {
    const districts = findDistricts(tally, this.method);
    return outcomeOf(
      tally.layout,
      districts.length > 0 ? normalizedMatrix(densityMatrix(tally), tally.layout.cellCount) : [],
      districts,
    );
  }
}
