import type { District } from '../district.js';
import { upperTail } from '../hotspots/binomial.js';
import { adjust, ALPHA } from '../hotspots/false-discoveries.js';
import { components, terrainOf, type Terrain } from '../hotspots/terrain.js';
import { watershed } from '../hotspots/watershed.js';
import { sumOver } from '../metrics.js';
import { indexOf } from '../nearest-venues.js';
import type { Tally } from '../tally.js';

/** In metres: the walk from one door to the next that still feels like one place, and the surroundings that it stands out from. */
const NEAR = 130;
const AROUND = 700;
/** A centre is this many times as dense as the built-up area, and this many times as dense as its surroundings. */
const MIN_DENSITY_RATIO = 2.5;
const MIN_CONTRAST = 1.2;
/** Venues within `NEAR`, weighted. A lone shop in empty country is dense by any ratio. */
const MIN_WEIGHT = 3;
const MIN_VENUES = 8;
const PROMINENCE = 2.5;
/** In km². */
const MAX_AREA = 1.2;

/** The least venues for each rank but the first, which goes to the largest centre if it has as many as a district centre. */
const RANKS = [
  ['major centre', 120],
  ['district centre', 40],
  ['local centre', 16],
  ['local parade', 0],
] as const;

export type CentreRank = 'city centre' | (typeof RANKS)[number][0];

/** Commerce by row, against an even spread over the built-up area. */
interface Commerce {
  readonly counts: Int32Array;
  readonly total: number;
  /** In km². */
  readonly builtArea: number;
}

/**
 * Finds the contiguous, unusually dense places of commerce and leisure, the largest first. docs/methods.md explains the
 * steps.
 */
export function centres(tally: Tally): District[] {
  const terrain = terrainOf(tally);
  const categories = [...tally.commercial.keys()].filter((category) => tally.commercial[category] === 1);
  const commerce = countCommerce(tally, terrain, categories);
  if (commerce.total < MIN_VENUES) return [];
  const { densities, isDense, pValues } = measureDensity(tally, terrain, commerce);

  const { areas } = tally.layout;
  const denseRows = [...isDense.keys()].filter((row) => isDense[row] === 1);
  const stretches = components(terrain, denseRows).filter((rows) => sumOver(commerce.counts, rows) >= MIN_VENUES);
  const significanceOf = correctedOver(stretches, pValues, commerce);
  const standsAlone = (rows: readonly number[]): boolean =>
    sumOver(commerce.counts, rows) >= MIN_VENUES && significanceOf(rows) <= ALPHA;
  const rules = {
    prominence: PROMINENCE,
    maxArea: MAX_AREA,
    areaOf: (rows: readonly number[]) => sumOver(areas, rows),
    standsAlone,
  };
  const parts = stretches
    .filter(standsAlone)
    .flatMap((rows) => watershed(terrain, rows, densities, rules))
    .map((rows) => ({ rows, venues: sumOver(commerce.counts, rows) }))
    .sort((a, b) => b.venues - a.venues);

  return parts.map(({ rows, venues }, index) => ({
    categories: commonestFirst(tally, categories, rows),
    rows: Int32Array.from(rows).sort(),
    significance: significanceOf(rows),
    lift: venues / sumOver(areas, rows) / (commerce.total / commerce.builtArea),
    rank: rankOf(venues, index),
  }));
}

/**
 * Gives the corrected p-value of some rows: their best window's, times the cells with commerce, over the stretches that
 * pass Benjamini-Hochberg. So a high street is one discovery, and its hundreds of cells excuse no false one elsewhere.
 */
function correctedOver(
  stretches: readonly number[][],
  pValues: Float64Array,
  { counts }: Commerce,
): (rows: readonly number[]) => number {
  const best = (rows: readonly number[]): number => rows.reduce((least, row) => Math.min(least, pValues[row]), 1);
  const tests = counts.filter((count) => count > 0).length;
  const discoveries = adjust(Float64Array.from(stretches, best), tests).filter((p) => p <= ALPHA).length;
  return (rows) => Math.min(1, (best(rows) * tests) / Math.max(1, discoveries));
}

function countCommerce(
  { counts: columns, layout }: Tally,
  { built }: Terrain,
  categories: readonly number[],
): Commerce {
  const counts = new Int32Array(built.length);
  let [total, builtArea] = [0, 0];
  for (let row = 0; row < built.length; row++) {
    for (const category of categories) counts[row] += columns[category][row];
    total += counts[row];
    builtArea += built[row] * layout.areas[row];
  }
  return { counts, total, builtArea };
}

/**
 * The density around each cell, by the kernel 1 − (d/r)², whose volume is πr²/2. The p-value is that of the count within
 * the same radius. The radii grow with the cell, whose venues all count at one point.
 */
function measureDensity(
  { layout }: Tally,
  { built }: Terrain,
  { counts, total, builtArea }: Commerce,
): { densities: Float64Array; isDense: Uint8Array; pValues: Float64Array } {
  const positions = layout.positions();
  const { east, north } = positions;
  const sources = [...counts.keys()].filter((row) => counts[row] > 0);
  const index = indexOf(positions, sources);
  const found = new Int32Array(sources.length);
  const look = (row: number, radius: number): { weight: number; density: number; count: number } => {
    let [weight, count] = [0, 0];
    const length = index.withinInto(east[row], north[row], radius, found);
    for (let i = 0; i < length; i++) {
      const other = sources[found[i]];
      weight += counts[other] * (1 - ((east[other] - east[row]) ** 2 + (north[other] - north[row]) ** 2) / radius ** 2);
      count += counts[other];
    }
    return { weight, density: weight / (circleArea(radius) / 2), count };
  };

  const densities = new Float64Array(built.length);
  const isDense = new Uint8Array(built.length);
  const pValues = new Float64Array(built.length).fill(1);
  for (let row = 0; row < built.length; row++) {
    if (built[row] === 0) continue;
    const cellWidth = 1000 * Math.sqrt(layout.areas[row]);
    const radius = Math.max(NEAR, (layout.grid.uneven ? 0.75 : 1.25) * cellWidth);
    const near = look(row, radius);
    densities[row] = near.density;
    if (near.weight < MIN_WEIGHT || near.density < (MIN_DENSITY_RATIO * total) / builtArea) continue;
    if (near.density < MIN_CONTRAST * look(row, (radius * AROUND) / NEAR).density) continue;
    isDense[row] = 1;
    // A window around a venue holds that venue for certain, and on even cells it holds up to five whole cells.
    const windowArea = (layout.grid.uneven ? 1 : 1.1) * circleArea(radius);
    if (counts[row] > 0) pValues[row] = upperTail(near.count - 1, total - 1, Math.min(1, windowArea / builtArea));
  }
  return { densities, isDense, pValues };
}

/** In km², from metres. */
function circleArea(radius: number): number {
  return Math.PI * (radius / 1000) ** 2;
}

function commonestFirst({ counts }: Tally, categories: readonly number[], rows: readonly number[]): number[] {
  const venues = new Map(categories.map((category) => [category, sumOver(counts[category], rows)]));
  return [...venues]
    .filter(([, count]) => count > 0)
    .sort((a, b) => b[1] - a[1])
    .map(([category]) => category);
}

function rankOf(venues: number, index: number): CentreRank {
  const [rank] = RANKS.find(([, least]) => venues >= least) ?? RANKS[3];
  return index === 0 && venues >= RANKS[1][1] ? 'city centre' : rank;
}
