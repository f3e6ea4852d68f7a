import { nearLongitude, rectangleAround, type Rectangle } from './plane-geometry.js';

/** The view opens on so many districts, */
const LEADING = 24;
/** less those that lie this many times farther out than half of them do. */
const FAR = 2.1;
const MIN_TO_TRIM = 12;

/**
 * West, south, east and north of where a map opens. A region's box often has wide empty margins, so that is where its
 * leading districts are. `shells` are the outer rings of the districts, in their order; there must be one at least.
 */
export function firstView(shells: readonly (readonly (readonly number[])[])[]): Rectangle {
  const [[[near]]] = shells;
  const boxes = shells
    .slice(0, LEADING)
    .map((shell) => rectangleAround(shell.map(([x, y]) => [nearLongitude(x, near), y])));
  const centres = boxes.map(([west, south, east, north]) => [(west + east) / 2, (south + north) / 2]);
  const [x0, y0] = [0, 1].map((axis) => median(centres.map((centre) => centre[axis])));
  const distances = centres.map(([x, y]) => Math.hypot((x - x0) * Math.cos((y0 * Math.PI) / 180), y - y0));
  const limit = boxes.length < MIN_TO_TRIM ? Infinity : FAR * median(distances);
  const kept = boxes.filter((_, i) => distances[i] <= limit);
  return rectangleAround(kept.flatMap((box) => [box.slice(0, 2), box.slice(2)]));
}

function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

/** GeoSubClu tests nothing and has no order of its own worth showing. Its districts go by about their log likelihood ratio. */
export function inMapOrder<T extends { venueCount: number; lift: number; significance: number | null }>(
  districts: readonly T[],
): readonly T[] {
  if (districts.some(({ significance }) => significance !== null)) return districts;
  const prominence = ({ venueCount, lift }: T): number =>
    venueCount * (lift > 1.01 ? Math.log(lift) - 1 + 1 / lift : 5e-5);
  return districts.toSorted((a, b) => prominence(b) - prominence(a));
}
