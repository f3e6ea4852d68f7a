import { boxAround, type Box } from './box.js';
import { haversine, METRES_PER_DEGREE, RADIANS, unwrap } from './sphere.js';

/** A point is a stray when it lies this many times farther from the middle than nine in ten points do. */
const STRAY_FACTOR = 5;
/** Within this distance of the middle nothing is a stray, however tight the rest. */
const NEAR_METRES = 5000;
const MARGIN_METRES = 10;

const quantile = (values: Float64Array, share: number): number =>
  values.slice().sort()[Math.floor(share * (values.length - 1))];

/** The circular mean. Longitudes written around it keep together data that lies across the antimeridian. */
function middleMeridian(longitudes: Float64Array): number {
  let [x, y] = [0, 0];
  for (const longitude of longitudes) {
    x += Math.cos(longitude * RADIANS);
    y += Math.sin(longitude * RADIANS);
  }
  return Math.atan2(y, x) / RADIANS;
}

/**
 * The box around the points, strays left out. Strays are dropped until none is left, so that the ones dropped first
 * have no say in where the limit ends up.
 */
export function chooseBox(longitudes: Float64Array, latitudes: Float64Array): Box {
  const meridian = middleMeridian(longitudes);
  let xs = longitudes.map((longitude) => unwrap(longitude, meridian));
  let ys = latitudes.slice();
  for (let round = 0; round < 10; round++) {
    const [x, y] = [quantile(xs, 0.5), quantile(ys, 0.5)];
    const distances = xs.map((_, i) => haversine(x, y, xs[i], ys[i]));
    const limit = Math.max(NEAR_METRES, STRAY_FACTOR * quantile(distances, 0.9));
    if (distances.every((distance) => distance <= limit)) break;
    xs = xs.filter((_, i) => distances[i] <= limit);
    ys = ys.filter((_, i) => distances[i] <= limit);
  }
  // The margin gives an area to points on one line, and rounding outwards gives a box that people can type.
  const margin = MARGIN_METRES / METRES_PER_DEGREE;
  const low = (values: Float64Array): number => Math.floor((values.reduce((a, b) => Math.min(a, b)) - margin) * 1e4);
  const high = (values: Float64Array): number => Math.ceil((values.reduce((a, b) => Math.max(a, b)) + margin) * 1e4);
  return boxAround([
    [low(xs) / 1e4, Math.max(-90, low(ys) / 1e4)],
    [high(xs) / 1e4, Math.min(90, high(ys) / 1e4)],
  ]);
}
