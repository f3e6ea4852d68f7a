import KDBush from 'kdbush';
import type { Positions } from './plane.js';
import type { Tally } from './tally.js';

/** Distances are sorted into this many rings, which is quicker than sorting them and exact to a ring's width. */
const RINGS = 128;

export function indexOf({ east, north }: Positions, rows: ArrayLike<number>): KDBush {
  const index = new KDBush(rows.length, 32);
  for (let i = 0; i < rows.length; i++) index.add(east[rows[i]], north[rows[i]]);
  return index.finish();
}

/**
 * The occupied rows around one row after another, with the radii that hold given numbers of venues. It is quickest when
 * each row lies near the one before, whose radius is then a good guess.
 */
export class NearestVenues {
  /** After `lookAround`: the first `count` entries are the rows found, and their distances in metres. */
  readonly rows: Int32Array;
  readonly distances: Float64Array;
  count = 0;
  /** After `lookAround`: for each of `sizes`, a radius that holds at least so many venues. */
  readonly radii: Float64Array;

  private readonly positions: Positions;
  private readonly occupied: Int32Array;
  private readonly index: KDBush;
  private readonly venuesInRing = new Int32Array(RINGS + 1);
  private guess = 100;

  /** `sizes` ascend. One that is above the number of venues stands for all of them. */
  constructor(
    private readonly tally: Tally,
    private readonly sizes: readonly number[],
  ) {
    const occupied: number[] = [];
    for (let row = 0; row < tally.rowTotals.length; row++) if (tally.rowTotals[row] > 0) occupied.push(row);
    this.occupied = new Int32Array(occupied);
    this.positions = tally.layout.positions();
    this.index = indexOf(this.positions, this.occupied);
    this.rows = new Int32Array(this.occupied.length);
    this.distances = new Float64Array(this.occupied.length);
    this.radii = new Float64Array(sizes.length);
  }

  lookAround(row: number): void {
    const wanted = Math.min(this.tally.total, this.sizes[this.sizes.length - 1]);
    let radius = this.guess;
    while (this.gather(row, radius) < wanted) radius *= 1.25;

    let [ring, venues] = [0, 0];
    for (let i = 0; i < this.sizes.length; i++) {
      while (venues < Math.min(wanted, this.sizes[i])) venues += this.venuesInRing[ring++];
      this.radii[i] = (ring * radius) / RINGS;
    }
    this.guess = Math.max(1, 1.08 * this.radii[this.sizes.length - 1]);
  }

  /** Drops the rows found that lie at the radius or beyond. The rest keep their order. */
  keepWithin(radius: number): void {
    const { rows, distances, count } = this;
    let kept = 0;
    for (let i = 0; i < count; i++) {
      const distance = distances[i];
      rows[kept] = rows[i];
      distances[kept] = distance;
      // No `if`, since the processor could not guess which way it goes.
      kept += +(distance < radius);
    }
    this.count = kept;
  }

  /** Returns the number of venues within the radius. */
  private gather(row: number, radius: number): number {
    const { rows, distances, occupied, venuesInRing } = this;
    const { east, north } = this.positions;
    const { rowTotals } = this.tally;
    const x = east[row];
    const y = north[row];
    const count = this.index.withinInto(x, y, radius, rows);
    venuesInRing.fill(0);
    let venues = 0;
    for (let i = 0; i < count; i++) {
      const other = occupied[rows[i]];
      const dx = east[other] - x;
      const dy = north[other] - y;
      const distance = Math.sqrt(dx * dx + dy * dy);
      rows[i] = other;
      distances[i] = distance;
      venuesInRing[Math.min(RINGS, Math.floor((distance * RINGS) / radius))] += rowTotals[other];
      venues += rowTotals[other];
    }
    this.count = count;
    return venues;
  }
}
