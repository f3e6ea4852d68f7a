import type { MultiPolygon, Polygon } from 'geojson';
import type { Metrics } from './cluster-metrics.js';
import type { District } from './district.js';
import { footprint } from './footprint.js';
import { convexHull, hullCentroid } from './hull.js';
import { densityMatrix, normalizedMatrix } from './matrices.js';
import { measure, sumOver } from './metrics.js';
import type { Points } from './points.js';
import { METRES_PER_DEGREE, RADIANS, unwrap, type Point } from './sphere.js';
import { venuesByRow, type Tally } from './tally.js';

/** A district with its members, shapes and metrics. */
export interface Description extends Pick<District, 'categories' | 'rows'>, Metrics {
  /** The venues in its cells that have one of its categories, ascending. */
  readonly venues: Int32Array;
  /** All venues in its cells, by category. */
  readonly mix: number[];
  readonly hull: Polygon;
  readonly centroid: Point;
  /** Computed on demand, because only stored summaries need it. */
  footprint(): MultiPolygon;
}

/**
 * A venue that was sampled for a cell may since have been moved far away, and would draw a spike. Those more than
 * `hullReach` cell widths from the point that they were sampled for are left out of hulls.
 */
export function describeDistricts(
  tally: Tally,
  points: Points,
  districts: readonly District[],
  hullReach = Infinity,
): Description[] {
  const { grid, cells, cellCount } = tally.layout;
  const z = normalizedMatrix(densityMatrix(tally), cellCount);
  const venuesOf = venuesByRow(tally.layout);

  return districts.map((district) => {
    const venues = membersOf(district, points, venuesOf);
    const rings = (): Point[][] => Array.from(district.rows, (row) => grid.ring(cells[row]));
    const [near] = grid.centre(cells[district.rows[0]]);
    const reach = hullReach * 1000 * Math.sqrt(tally.layout.areas[district.rows[0]]);
    const hull =
      convexHull(positionsOf(venues, points, near, reach)) ??
      convexHull(rings().flat()) ??
      ({ type: 'Polygon', coordinates: [rings()[0]] } satisfies Polygon);
    return {
      ...district,
      ...measure(tally, z, district),
      venues,
      mix: tally.counts.map((column) => sumOver(column, district.rows)),
      hull,
      centroid: hullCentroid(hull),
      footprint: () => footprint(rings()),
    };
  });
}

function membersOf({ categories, rows }: District, points: Points, venuesOf: (row: number) => Int32Array): Int32Array {
  const members: number[] = [];
  for (let r = 0; r < rows.length; r++) {
    const venues = venuesOf(rows[r]);
    for (let i = 0; i < venues.length; i++)
      if (categories.includes(points.categories[venues[i]])) members.push(venues[i]);
  }
  return new Int32Array(members).sort();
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
