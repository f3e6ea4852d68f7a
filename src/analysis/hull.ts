import { area, convex, multiPoint, rewind } from '@turf/turf';
import type { Polygon } from 'geojson';
import type { Point } from './sphere.js';

/** Points that enclose less lie on one line, but for rounding. */
const MIN_SQUARE_METRES = 1;

/** The convex hull as a valid, counterclockwise polygon, or null where the points span no area. */
export function convexHull(points: Point[]): Polygon | null {
  const hull = points.length < 3 ? null : convex(multiPoint(withoutInner(points)));
  if (!hull || area(hull) < MIN_SQUARE_METRES) return null;
  const [ring] = (rewind(hull.geometry) as Polygon).coordinates;
  const distinct = ring.filter(([x, y], i) => i === 0 || x !== ring[i - 1][0] || y !== ring[i - 1][1]);
  return { type: 'Polygon', coordinates: [distinct] };
}

/** Drops the points inside the four that lie farthest along the diagonals: most of a large cluster's, and none of its hull. */
function withoutInner(points: Point[]): Point[] {
  const corners = [points[0], points[0], points[0], points[0]];
  for (const point of points) {
    const sum = point[0] + point[1];
    const difference = point[0] - point[1];
    if (sum < corners[0][0] + corners[0][1]) corners[0] = point;
    if (difference > corners[1][0] - corners[1][1]) corners[1] = point;
    if (sum > corners[2][0] + corners[2][1]) corners[2] = point;
    if (difference < corners[3][0] - corners[3][1]) corners[3] = point;
  }
  const leftOf = (a: Point, b: Point, p: Point): boolean =>
    (b[0] - a[0]) * (p[1] - a[1]) > (b[1] - a[1]) * (p[0] - a[0]);
  const [a, b, c, d] = corners;
  return points.filter((p) => !(leftOf(a, b, p) && leftOf(b, c, p) && leftOf(c, d, p) && leftOf(d, a, p)));
}

/** Twice the signed area of a closed ring in the plane: positive when counterclockwise. */
export function signedArea(ring: readonly (readonly number[])[]): number {
  const [x0, y0] = ring[0];
  let sum = 0;
  for (let i = 2; i < ring.length; i++) {
    sum += (ring[i - 1][0] - x0) * (ring[i][1] - y0) - (ring[i][0] - x0) * (ring[i - 1][1] - y0);
  }
  return sum;
}

/** The centre of mass of a polygon without holes. */
export function hullCentroid({ coordinates: [ring] }: Polygon): Point {
  const [x0, y0] = ring[0];
  let [x, y] = [0, 0];
  for (let i = 2; i < ring.length; i++) {
    const weight = signedArea([ring[0], ring[i - 1], ring[i]]);
    x += weight * (ring[i - 1][0] + ring[i][0] - 2 * x0);
    y += weight * (ring[i - 1][1] + ring[i][1] - 2 * y0);
  }
  const total = 3 * signedArea(ring);
  return [x0 + x / total, y0 + y / total];
}
