import type { MultiPolygon, Polygon } from 'geojson';
import type { District } from './district.js';
import { footprint } from './footprint.js';
import { convexHull, hullCentroid } from './hull.js';
import { densityMatrix, normalizedMatrix } from './matrices.js';
import { measure, sumOver, type Metrics } from './metrics.js';
import type { Points } from './points.js';
import { METRES_PER_DEGREE, RADIANS, unwrap, type Point } from './sphere.js';
import { venuesByRow, type Tally } from './tally.js';

/** A district with its members, shapes and metrics. */
export interface Description extends Omit<District, 'lift'>, Metrics {
  /** The venues in its cells that have one of its categories, ascending. */
  readonly venues: number[];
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
    const wanted = new Set(district.categories);
    const venues: number[] = [];
    for (const row of district.rows) {
      for (const venue of venuesOf(row)) if (wanted.has(points.categories[venue])) venues.push(venue);
    }
    venues.sort((a, b) => a - b);
    const rings = (): Point[][] => Array.from(district.rows, (row) => grid.ring(cells[row]));
    const [near] = grid.centre(cells[district.rows[0]]);
    const reach = hullReach * 1000 * Math.sqrt(tally.layout.areas[district.rows[0]]);
    const { longitudes, latitudes, focalLongitudes, focalLatitudes } = points;
    const inPlace = venues.filter((i) =>
      isWithin(reach, longitudes[i] - focalLongitudes[i], latitudes[i] - focalLatitudes[i], latitudes[i]),
    );
    const hull =
      convexHull(inPlace.map((venue) => [unwrap(longitudes[venue], near), latitudes[venue]])) ??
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

/** Whether a short step of so many degrees east and north is within `metres`. */
function isWithin(metres: number, east: number, north: number, latitude: number): boolean {
  return (unwrap(east, 0) * Math.cos(latitude * RADIANS)) ** 2 + north ** 2 <= (metres / METRES_PER_DEGREE) ** 2;
}
