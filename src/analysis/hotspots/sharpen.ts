import type { Tally } from '../tally.js';
import { logLikelihoodRatio } from './binomial.js';
import type { Terrain } from './terrain.js';

const ROUNDS = 8;
/** How far beyond the blurred district its edge is looked for. */
const MARGIN_CELLS = 2;
/** Log odds that a cell gains when all its neighbours are inside, and loses when none is. */
const COHESION = 4;
/** Cohesion alone wears a convex shape down; this holds it. */
const OUTWARD_BIAS = 0.4;
/** Log odds that a cell loses at an estimated lift of 1. They are even at EDGE_HEIGHT of the way from there to the peak. */
const LIFT_ODDS = 2;
const EDGE_HEIGHT = 0.42;
/** The most log odds that a cell's density may add or take: shares are what districts are about. */
const MAX_DENSITY_ODDS = 5;
/** Below one half, because a cell missed costs a district more than a cell too many. */
const MIN_PROBABILITY = 0.4;

/**
 * Finds the edge of a district that smoothing has blurred, by a model with two levels: one share inside, the region's
 * outside. It starts from the contour of highest likelihood. Then each cell's probability of being inside is updated
 * from its own venues, its estimated lift and its neighbours (a Potts model, by mean field).
 */
export function sharpen(
  { neighbours, built, degree }: Terrain,
  tally: Tally,
  category: number,
  blurred: readonly number[],
  lifts: Float64Array,
): number[] {
  const [counts, totals] = [tally.counts[category], tally.rowTotals];
  const share = tally.categoryTotals[category] / tally.total;
  const byLift = blurred.toSorted((a, b) => lifts[b] - lifts[a] || a - b);
  const edgeHeight = (lifts[byLift[0]] - 1) * EDGE_HEIGHT;

  let [hits, trials, best, contour] = [0, 0, 0, 0];
  byLift.forEach((row, i) => {
    const ratio = logLikelihoodRatio((hits += counts[row]), (trials += totals[row]), share);
    if (ratio >= best) [best, contour] = [ratio, i + 1];
  });
  const inside = new Map(byLift.map((row, i) => [row, i < contour ? 1 : 0]));
  for (let ring = 0; ring < MARGIN_CELLS; ring++) {
    for (const row of [...inside.keys()])
      for (const other of neighbours[row]) if (built[other] === 1 && !inside.has(other)) inside.set(other, 0);
  }

  for (let round = 0; round < ROUNDS; round++) {
    let [hitsIn, venuesIn, cellsIn, venuesOut] = [0, 0, 0, 0];
    for (const [row, p] of inside) {
      hitsIn += p * counts[row];
      venuesIn += p * totals[row];
      cellsIn += p;
      venuesOut += (1 - p) * totals[row];
    }
    const shareIn = Math.min(hitsIn / venuesIn, (19 + share) / 20);
    if (!(shareIn > share)) return [];
    const [densityIn, densityOut] = [venuesIn / cellsIn, (venuesOut + 0.5) / (inside.size - cellsIn + 0.5)];

    for (const row of inside.keys()) {
      const around = neighbours[row].reduce((sum, other) => sum + 2 * (inside.get(other) ?? 0) - 1, 0);
      const density = totals[row] * Math.log(densityIn / densityOut) - densityIn + densityOut;
      const odds =
        counts[row] * Math.log(shareIn / share) +
        (totals[row] - counts[row]) * Math.log((1 - shareIn) / (1 - share)) +
        Math.max(-MAX_DENSITY_ODDS, Math.min(MAX_DENSITY_ODDS, density)) +
        (LIFT_ODDS * (lifts[row] - 1 - edgeHeight)) / edgeHeight +
        (COHESION * around) / degree +
        OUTWARD_BIAS;
      inside.set(row, 1 / (1 + Math.exp(-odds)));
    }
  }
  const sharp = [...inside].flatMap(([row, p]) => (p > MIN_PROBABILITY ? [row] : []));
  // A district of a cell or two has no neighbours to hold it.
  return sharp.length > 0 ? sharp : byLift.slice(0, contour);
}
