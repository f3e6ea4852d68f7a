// Finds towns as the hills of venue density. A cell's density is the count of the 3 × 3 km around it. Cells are taken
// from the densest down, and each joins a hill within two cells of it, which bridges a river or a park.

import { cellsAround } from './globe-cells.js';

const REACH = 2;
/** A hill ends at a share of its peak, or where it is little above the land around it, but within 1.3 to 10 venues a km². */
const FOOT = { shareOfPeak: 0.01, timesTheLand: 1.5, least: 12, most: 90 };
/** In cells: how far around a peak the land is looked at, and how closely. */
const LAND = { reach: 16, step: 4 };
/** Two hills are one town if the pass between them is at least this share of the lower peak. */
const LEAST_PASS = 0.15;

interface Hill {
  readonly peak: number;
  readonly foot: number;
  /** The higher hill that it has become part of. */
  parent: Hill | null;
  venueCount: number;
}

export interface BuiltUpAreas {
  /** Of each town, the largest first. */
  readonly venueCounts: readonly number[];
  readonly townOfCell: ReadonlyMap<number, number>;
}

/** `counts` are venues by `globeCell`. */
export function findBuiltUpAreas(counts: ReadonlyMap<number, number>, minVenues: number): BuiltUpAreas {
  const hillOfCell = growHills(counts);
  const towns = [...new Set(Array.from(hillOfCell.values(), topOf))]
    .filter(({ venueCount }) => venueCount >= minVenues)
    .sort((a, b) => b.venueCount - a.venueCount);
  const numbers = new Map(towns.map((hill, number) => [hill, number]));
  const townOfCell = new Map<number, number>();
  for (const [cell, hill] of hillOfCell) {
    const town = numbers.get(topOf(hill));
    if (town !== undefined) townOfCell.set(cell, town);
  }
  return { venueCounts: towns.map(({ venueCount }) => venueCount), townOfCell };
}

function growHills(counts: ReadonlyMap<number, number>): Map<number, Hill> {
  const densities = densitiesOf(counts);
  const hillOfCell = new Map<number, Hill>();
  const densityOf = (cell: number): number => densities.get(cell) ?? 0;
  const densestFirst = (a: number, b: number): number => densityOf(b) - densityOf(a) || a - b;

  for (const cell of [...densities.keys()].sort(densestFirst)) {
    const density = densityOf(cell);
    const neighbours = cellsAround(cell, REACH).filter((other) => hillOfCell.has(other));
    const hills = new Set(neighbours.sort(densestFirst).map((other) => topOf(hillOfCell.get(other) as Hill)));
    // What lies beside a hill but below its foot is its outskirts, and starts no hill of its own.
    const candidates = hills.size > 0 ? [...hills] : [newHill(cell, densityOf)];
    const [uphill, ...others] = candidates.filter(({ foot }) => density >= foot);
    if (!uphill) continue;
    uphill.venueCount += counts.get(cell) ?? 0;
    hillOfCell.set(cell, uphill);
    for (const other of others) joinOverPass(topOf(uphill), other, density);
  }
  return hillOfCell;
}

/** Only of the cells that could belong to a hill. */
function densitiesOf(counts: ReadonlyMap<number, number>): Map<number, number> {
  const densities = new Map<number, number>();
  for (const cell of counts.keys()) {
    const density = cellsAround(cell, 1).reduce((sum, other) => sum + (counts.get(other) ?? 0), 0);
    if (density >= FOOT.least) densities.set(cell, density);
  }
  return densities;
}

/** The land's density is its upper quartile: where a quarter of all cells pass a level, they join up without end. */
function newHill(cell: number, densityOf: (cell: number) => number): Hill {
  const peak = densityOf(cell);
  const around = Float64Array.from(cellsAround(cell, LAND.reach, LAND.step), densityOf).sort();
  const land = around[Math.floor(0.75 * around.length)];
  const foot = Math.min(FOOT.most, Math.max(FOOT.least, FOOT.shareOfPeak * peak, FOOT.timesTheLand * land));
  return { peak, foot, parent: null, venueCount: 0 };
}

function joinOverPass(a: Hill, b: Hill, pass: number): void {
  const [higher, lower] = a.peak >= b.peak ? [a, b] : [b, a];
  if (pass < LEAST_PASS * lower.peak) return;
  lower.parent = higher;
  higher.venueCount += lower.venueCount;
}

function topOf(hill: Hill): Hill {
  let top = hill;
  while (top.parent) top = top.parent;
  if (hill.parent) hill.parent = top;
  return top;
}
