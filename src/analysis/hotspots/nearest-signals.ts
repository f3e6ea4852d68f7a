import { NearestVenues } from '../nearest-venues.js';
import type { Tally } from '../tally.js';
import { upperTail } from './binomial.js';
import { isWorthTesting, shareEvidence, thresholdFor, type Signal } from './signals.js';
import type { Terrain } from './terrain.js';

/** The windows around a cell hold so many venues. */
export const WINDOWS = [8, 60, 200];
/** For each window: how many venues' worth of trust it gives the estimate of the next larger one. */
const PRIORS = [20, 12, 80];
/** A rare category needs more venues to say as much, so its priors grow by (0.1 / share) to this power. */
const RARITY = 0.15;

/**
 * A category has a district where its share is this many times its share of the region: 1.42 for 10,000 venues. A larger
 * region proves fainter districts than its map has room for, so it asks for a little more, and a small one for less. A
 * category under 6% of the venues needs more, up to 1.8 times that, or one stray venue would draw an arm out to itself.
 */
function minLiftFor(venues: number, share: number): number {
  const bySize = Math.max(1.35, Math.min(1.55, 1.42 + 0.12 * Math.log10(venues / 10_000)));
  return bySize * Math.max(1, Math.min(1.8, Math.sqrt(0.06 / share)));
}

/** The counts of a tally without their zeros: row r has the entries from `starts[r]` up to `starts[r + 1]`. */
interface SparseCounts {
  readonly starts: Int32Array;
  readonly categories: Int32Array;
  readonly counts: Int32Array;
}

/**
 * A signal for each category, from its share of the venues nearest to each cell. A window holds a fixed number of venues,
 * so it spans a block in the centre and a suburb at the edge, and says as much in both.
 */
export function nearestShareSignals(terrain: Terrain, tally: Tally, categories: readonly number[]): Signal[] {
  const { built } = terrain;
  const windows = new Windows(tally);
  const shares = categories.map((category) => tally.categoryTotals[category] / tally.total);
  const cautions = shares.map((share) => (0.1 / share) ** RARITY);
  const pValues = categories.map(() => new Float64Array(built.length).fill(1));
  const lifts = categories.map(() => new Float64Array(built.length));
  for (let row = 0; row < built.length; row++) {
    if (tally.rowTotals[row] === 0) continue;
    windows.countAround(row);
    for (let i = 0; i < categories.length; i++) {
      if (windows.lacks(categories[i])) continue;
      lifts[i][row] = windows.estimateShare(categories[i], shares[i], cautions[i]) / shares[i];
      pValues[i][row] = windows.test(categories[i], shares[i]);
    }
  }
  const gaps: number[] = [];
  for (let row = 0; row < built.length; row++) if (built[row] === 1 && tally.rowTotals[row] === 0) gaps.push(row);
  return categories.map((category, i) => ({
    category,
    threshold: thresholdFor(shares[i], minLiftFor(tally.total, shares[i])),
    pValues: pValues[i],
    lifts: () => fillGaps(terrain, tally, gaps, lifts[i]),
    evidence: shareEvidence(tally, category),
  }));
}

/** An empty cell has the mean lift of the occupied cells around it. */
function fillGaps(
  { neighbours }: Terrain,
  { rowTotals }: Tally,
  gaps: readonly number[],
  lifts: Float64Array,
): Float64Array {
  for (const row of gaps) {
    let sum = 0;
    let count = 0;
    for (const other of neighbours[row]) {
      if (rowTotals[other] === 0) continue;
      sum += lifts[other];
      count++;
    }
    lifts[row] = sum / count;
  }
  return lifts;
}

/** The nested windows around one cell at a time. In `hits` and `weights`, window w of category k is entry k·3 + w. */
class Windows {
  private readonly nearest: NearestVenues;
  private readonly sparse: SparseCounts;
  private readonly hits: Int32Array;
  private readonly weights: Float64Array;
  private readonly allHits = new Int32Array(WINDOWS.length);
  private readonly allWeights = new Float64Array(WINDOWS.length);

  constructor(private readonly tally: Tally) {
    this.nearest = new NearestVenues(tally, WINDOWS);
    this.sparse = withoutZeros(tally);
    this.hits = new Int32Array(tally.counts.length * WINDOWS.length);
    this.weights = new Float64Array(this.hits.length);
  }

  countAround(row: number): void {
    this.nearest.lookAround(row);
    for (let at = 0; at < this.hits.length; at++) {
      this.hits[at] = 0;
      this.weights[at] = 0;
    }
    // The widest comes first, since each window drops the rows outside it for good.
    for (let w = WINDOWS.length - 1; w >= 0; w--) {
      this.nearest.keepWithin(this.nearest.radii[w]);
      this.countWindow(w);
    }
  }

  lacks(category: number): boolean {
    return this.hits[(category + 1) * WINDOWS.length - 1] === 0;
  }

  /** From the region inwards: share = (the category's weight + prior · coarser share) / (all weight + prior). */
  estimateShare(category: number, regionShare: number, caution: number): number {
    let share = regionShare;
    for (let w = WINDOWS.length - 1; w >= 0; w--) {
      const prior = PRIORS[w] * caution;
      share = (this.weights[category * WINDOWS.length + w] + prior * share) / (this.allWeights[w] + prior);
    }
    return share;
  }

  /**
   * The best window's binomial p-value. It is not multiplied by their number: the windows are nested, and counts this small
   * make each test cautious by about as much. Shuffled cities give a district in some 5% of runs, as they should.
   */
  test(category: number, share: number): number {
    let best = 1;
    for (let w = 0; w < WINDOWS.length; w++) {
      const hits = this.hits[category * WINDOWS.length + w];
      if (isWorthTesting(hits, this.allHits[w], share)) best = Math.min(best, upperTail(hits, this.allHits[w], share));
    }
    return best;
  }

  /** A venue at distance d in a window of radius r weighs 1 − (d/r)², so that estimates change smoothly from cell to cell. */
  private countWindow(w: number): void {
    const { hits, weights } = this;
    const { starts, categories, counts } = this.sparse;
    const { rowTotals } = this.tally;
    const { rows, distances, radii, count } = this.nearest;
    const windowCount = WINDOWS.length;
    const radius = radii[w];
    let allHits = 0;
    let allWeight = 0;
    for (let i = 0; i < count; i++) {
      const other = rows[i];
      const ratio = distances[i] / radius;
      const weight = 1 - ratio * ratio;
      allHits += rowTotals[other];
      allWeight += weight * rowTotals[other];
      for (let entry = starts[other], end = starts[other + 1]; entry < end; entry++) {
        const at = categories[entry] * windowCount + w;
        hits[at] += counts[entry];
        weights[at] += weight * counts[entry];
      }
    }
    this.allHits[w] = allHits;
    this.allWeights[w] = allWeight;
  }
}

function withoutZeros({ counts: columns, rowTotals }: Tally): SparseCounts {
  const starts = new Int32Array(rowTotals.length + 1);
  const categories: number[] = [];
  const counts: number[] = [];
  for (let row = 0; row < rowTotals.length; row++) {
    for (let category = 0, left = rowTotals[row]; left > 0; category++) {
      const count = columns[category][row];
      if (count === 0) continue;
      categories.push(category);
      counts.push(count);
      left -= count;
    }
    starts[row + 1] = counts.length;
  }
  return { starts, categories: Int32Array.from(categories), counts: Int32Array.from(counts) };
}
