import { area } from '@turf/turf';
import type { MultiPolygon, Polygon } from 'geojson';
import type { Metrics } from './cluster-metrics.js';
import type { District } from './district.js';
import { footprint } from './footprint.js';
import { convexHull, hullCentroid } from './hull.js';
import { densityMatrix, normalizedMatrix } from './matrices.js';
import type { Method } from './methods/method.js';
import { measure, sumOver } from './metrics.js';
import { drawOutlines } from './outline/outlines.js';
import { seedsOf } from './outline/seeds.js';
import type { Seeds } from './outline/skeleton.js';
import { hasFocalPoints, type Points } from './points.js';
import { METRES_PER_DEGREE, RADIANS, unwrap, type Point } from './sphere.js';
import { venuesByRow, type Layout, type Tally } from './tally.js';

/** A district with its members, shapes and metrics. */
export interface Description extends Pick<District, 'categories' | 'rows' | 'rank'>, Metrics {
  /** The venues in its cells that have one of its categories, ascending. */
  readonly venues: Int32Array;
  /** All venues in its cells, and their number by category. */
  readonly everyone: readonly number[];
  readonly mix: number[];
  /** Whether its lift is one of density rather than of shares. */
  readonly comparesDensity: boolean;
  readonly hull: Polygon;
  readonly outline: Polygon;
  /** In km², of its outline. */
  readonly area: number;
  readonly centroid: Point;
  /** Computed on demand, because only stored summaries need it. */
  footprint(): MultiPolygon;
}

export function describeDistricts(
  tally: Tally,
  points: Points,
  districts: readonly District[],
  { shape, shapeReach }: Pick<Method, 'shape' | 'shapeReach'>,
): Description[] {
  const { layout } = tally;
  const { grid, cells, cellCount } = layout;
  const z = normalizedMatrix(densityMatrix(tally), cellCount);
  const venuesOf = venuesByRow(layout);
  const outlined = shape === 'outline' ? withOutlines(districts, layout, points, venuesOf) : districts;
  const borderOf = (cell: number): Point[] => grid.uneven?.border(cell) ?? grid.ring(cell);

  return outlined.map((district: District & { outline?: Polygon | null }) => {
    const { categories, rows, rank } = district;
    const everyone: number[] = [];
    for (const row of rows) for (const venue of venuesOf(row)) everyone.push(venue);
    const venues = new Int32Array(everyone.filter((venue) => categories.includes(points.categories[venue]))).sort();
    const hull = hullOf(district, venues, layout, points, shapeReach);
    const outline = district.outline ?? hull;
    return {
      categories,
      rows,
      rank,
      ...measure(tally, z, district),
      venues,
      everyone,
      mix: tally.counts.map((column) => sumOver(column, rows)),
      comparesDensity: district.lift !== undefined,
      hull,
      outline,
      area: area(outline) / 1e6,
      centroid: hullCentroid(hull),
      footprint: () => footprint(Array.from(rows, (row) => borderOf(cells[row]))),
    };
  });
}

/**
 * Two districts of one category can cross at a corner, which two polygons cannot. The one that is cut off gives up the cells
 * beyond, so that its outline holds all its venues. Sampled venues lie outside their cells too often for that.
 */
function withOutlines(
  districts: readonly District[],
  layout: Layout,
  points: Points,
  venuesOf: (row: number) => Int32Array,
): (District & { outline: Polygon | null })[] {
  // Seeds take much memory, so they are made one at a time, and again in the rare case that members are lost.
  const seedsAt = (i: number): ReturnType<typeof seedsOf> => seedsOf(districts[i], layout, points, venuesOf);
  function* allSeeds(): Generator<Seeds> {
    for (const i of districts.keys()) yield seedsAt(i);
  }
  const keepsCells = hasFocalPoints(points);
  return drawOutlines(allSeeds(), layout.plane).map(({ polygon, lost }, i) => {
    if (keepsCells || lost.length === 0) return { ...districts[i], outline: polygon };
    const { rowOfMember } = seedsAt(i);
    const lostRows = new Set(lost.map((member) => rowOfMember[member]));
    const keepsMembers = rowOfMember.some((row) => !lostRows.has(row));
    const rows = keepsMembers ? districts[i].rows.filter((row) => !lostRows.has(row)) : districts[i].rows;
    return { ...districts[i], rows, outline: polygon };
  });
}

/**
 * A venue that was sampled for a cell may since have been moved far away, and would draw a spike. Those more than `reach`
 * cell widths from the point that they were sampled for are left out. Where the rest span no area, the cells stand in.
 */
function hullOf({ rows }: District, venues: Int32Array, layout: Layout, points: Points, reach: number): Polygon {
  const { grid, cells, areas } = layout;
  const rings = (): Point[][] => Array.from(rows, (row) => grid.ring(cells[row]));
  const [near] = grid.centre(cells[rows[0]]);
  const metres = reach * 1000 * Math.sqrt(areas[rows[0]]);
  return (
    convexHull(positionsOf(venues, points, near, metres)) ??
    convexHull(rings().flat()) ?? { type: 'Polygon', coordinates: [rings()[0]] }
  );
}

/** In longitudes around `near`, and only of the venues within `metres` of their focal points. */
function positionsOf(venues: Int32Array, points: Points, near: number, metres: number): Point[] {
  const { longitudes, latitudes, focalLongitudes, focalLatitudes } = points;
  const shrink = Math.cos(latitudes[venues[0]] * RADIANS);
  const positions: Point[] = [];
  for (let v = 0; v < venues.length; v++) {
    const i = venues[v];
    const east = unwrap(longitudes[i] - focalLongitudes[i], 0) * shrink;
    const north = latitudes[i] - focalLatitudes[i];
    if (east * east + north * north <= (metres / METRES_PER_DEGREE) ** 2)
      positions.push([unwrap(longitudes[i], near), latitudes[i]]);
  }
  return positions;
}
