import { locate, relate, type Geometry } from './jts.js';
import { inOnePlane, type Shape } from './shape.js';

/** Most tests are of a venue against a district, and need no full intersection matrix. */
const isPointAndArea = (point: Geometry, area: Geometry): boolean =>
  point.getGeometryType() === 'Point' && area.getGeometryType().endsWith('Polygon');

function intersects(a: Geometry, b: Geometry): boolean {
  if (isPointAndArea(b, a)) return intersects(b, a);
  return isPointAndArea(a, b) ? locate(a, b) !== 'outside' : relate.intersects(a, b);
}

function contains(a: Geometry, b: Geometry): boolean {
  return isPointAndArea(b, a) ? locate(b, a) === 'inside' : relate.contains(a, b);
}

function relation(test: (a: Geometry, b: Geometry) => boolean): (a: Shape, b: Shape) => boolean {
  return (a, b) => {
    const { first, second } = inOnePlane(a, b);
    return !first.isEmpty() && !second.isEmpty() && test(first, second);
  };
}

const sfIntersects = relation(intersects);
const equals = relation(relate.equalsTopo);

/** The Simple Features relations. */
export const RELATIONS = {
  sfEquals: (a, b) => (a.geometry.isEmpty() && b.geometry.isEmpty()) || equals(a, b),
  sfDisjoint: (a, b) => !sfIntersects(a, b),
  sfIntersects,
  sfTouches: relation(relate.touches),
  sfCrosses: relation(relate.crosses),
  sfWithin: relation((a, b) => contains(b, a)),
  sfContains: relation(contains),
  sfOverlaps: relation(relate.overlaps),
} satisfies Record<string, (a: Shape, b: Shape) => boolean>;
