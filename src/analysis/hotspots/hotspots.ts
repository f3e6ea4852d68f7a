import type { District } from '../district.js';
import type { Tally } from '../tally.js';
import { isEvenBackground } from './even-background.js';
import { adjust, ALPHA, categoryFactors } from './false-discoveries.js';
import { mergeLabels } from './merge-labels.js';
import { sharpen } from './sharpen.js';
import { densitySignal, liftOf, pValueOf, shareSignals, strengthOf, type Signal } from './signals.js';
import { components, terrainOf, type Terrain } from './terrain.js';
import { watershed } from './watershed.js';

const MIN_VENUES = 4;
/** A district is only cut into parts of at least this many cells. */
const MIN_PART_CELLS = 8;
/** From this lift on, a cell is plainly part of a district rather than of the background. */
const STRONG_LIFT = 1.75;

/** With fewer than two categories there are no shares to compare, and `hotspots` looks for density instead. */
export function hasShares({ categoryTotals }: Tally): boolean {
  return categoryTotals.filter((total) => total > 0).length > 1;
}

/** Finds where each category is more common than in the region as a whole. Most prominent first. docs/methods.md has the steps. */
export function hotspots(tally: Tally): District[] {
  const terrain = terrainOf(tally);
  const present = [...tally.categoryTotals.keys()].filter((category) => tally.categoryTotals[category] > 0);
  const byShare = hasShares(tally);
  const signals = byShare
    ? shareSignals(
        terrain,
        tally,
        present.filter((category) => category !== tally.unlabelled && tally.categoryTotals[category] >= MIN_VENUES),
      )
    : present.map((category) => densitySignal(terrain, tally, category));

  const tests = tally.rowTotals.reduce((occupied, total) => occupied + Math.sign(total), 0);
  const adjusted = signals.map(({ pValues }) => adjust(pValues, tests));
  const factors = categoryFactors(Float64Array.from(adjusted, (values) => values.reduce((a, b) => Math.min(a, b), 1)));
  const chosen = signals.flatMap((signal, i) =>
    factors[i] < Infinity ? [{ signal, corrected: adjusted[i].map((p) => p * factors[i]), lifts: signal.lifts() }] : [],
  );
  if (chosen.length === 0) return [];

  // In a real city shares drift from street to street, and a district fades out. Where they are even everywhere
  // else, that fading is only the smoothing's, and the edge can be found exactly.
  const strong = terrain.built.map((_, row) => Number(chosen.some(({ lifts }) => lifts[row] >= STRONG_LIFT)));
  const sharp = byShare && isEvenBackground(terrain, tally, strong);

  const found = chosen.flatMap(({ signal, corrected, lifts }) => {
    const significanceOf = (rows: readonly number[]): number => significance(signal, corrected, rows);
    const passes = (rows: readonly number[]): boolean => significanceOf(rows) <= ALPHA;
    // The hundreds of significant cells in one large district would excuse a few false ones elsewhere, and each of those
    // would be a district. So the correction is made once more, with every stretch counted as one discovery.
    const stretchesAmong = (rows: readonly number[]): number[][] => {
      const candidates = components(terrain, rows).filter(passes);
      const pValues = adjust(
        Float64Array.from(candidates, (stretch) =>
          Math.max(least(signal.pValues, stretch), pValueOf(signal.evidence(stretch))),
        ),
        tests,
      );
      return candidates.filter((_, i) => pValues[i] <= ALPHA);
    };
    const stretches = stretchesAmong(rowsAbove(terrain, lifts, signal.threshold));
    const parts = sharp
      ? stretchesAmong(stretches.flatMap((rows) => sharpen(terrain, tally, signal.category, rows, lifts)))
      : stretches.flatMap((rows) =>
          watershed(terrain, rows, lifts, (part) => part.length >= MIN_PART_CELLS && passes(part)),
        );
    return parts.filter(passes).map((rows) => ({
      categories: [signal.category],
      rows: Int32Array.from(rows).sort(),
      significance: significanceOf(rows),
      evidence: signal.evidence(rows),
    }));
  });
  found.sort((a, b) => strengthOf(b.evidence) - strengthOf(a.evidence));
  return byShare
    ? mergeLabels(found)
    : found.map(({ evidence, ...district }) => ({ ...district, lift: liftOf(evidence) }));
}

const least = (values: Float64Array, rows: readonly number[]): number =>
  rows.reduce((best, row) => Math.min(best, values[row]), 1);

function rowsAbove({ built }: Terrain, lifts: Float64Array, threshold: number): number[] {
  const rows: number[] = [];
  for (let row = 0; row < lifts.length; row++) if (built[row] === 1 && lifts[row] >= threshold) rows.push(row);
  return rows;
}

/**
 * The corrected p-value of the best window centred in these rows. A window may owe its excess to a neighbouring
 * district, so the rows' own p-value is a floor.
 */
function significance(signal: Signal, corrected: Float64Array, rows: readonly number[]): number {
  const window = least(corrected, rows);
  if (window > ALPHA) return 1;
  const evidence = signal.evidence(rows);
  return evidence.hits < MIN_VENUES ? 1 : Math.max(window, pValueOf(evidence));
}
