// The part of JTS that we use. Its own declarations type nearly everything as `any`.

import SimplePointInAreaLocator from 'jsts/org/locationtech/jts/algorithm/locate/SimplePointInAreaLocator.js';
import Centroid from 'jsts/org/locationtech/jts/algorithm/Centroid.js';
import ConvexHull from 'jsts/org/locationtech/jts/algorithm/ConvexHull.js';
import GeometryFactory from 'jsts/org/locationtech/jts/geom/GeometryFactory.js';
import WKTReader from 'jsts/org/locationtech/jts/io/WKTReader.js';
import WKTWriter from 'jsts/org/locationtech/jts/io/WKTWriter.js';
import BufferOp from 'jsts/org/locationtech/jts/operation/buffer/BufferOp.js';
import OverlayOp from 'jsts/org/locationtech/jts/operation/overlay/OverlayOp.js';
import RelateOp from 'jsts/org/locationtech/jts/operation/relate/RelateOp.js';
import UnaryUnionOp from 'jsts/org/locationtech/jts/operation/union/UnaryUnionOp.js';
import UnionOp from 'jsts/org/locationtech/jts/operation/union/UnionOp.js';

export interface Coordinate {
  x: number;
  y: number;
}

export interface Geometry {
  copy(): Geometry;
  geometryChanged(): void;
  getCoordinates(): Coordinate[];
  getDimension(): number;
  getEnvelope(): Geometry;
  getEnvelopeInternal(): Record<'getMinX' | 'getMinY' | 'getMaxX' | 'getMaxY', () => number>;
  getGeometryN(index: number): Geometry;
  getGeometryType(): string;
  getNumGeometries(): number;
  isEmpty(): boolean;
}

interface Polygon {
  getExteriorRing(): Geometry;
  getInteriorRingN(index: number): Geometry;
  getNumInteriorRing(): number;
}

type Binary<Name extends string, Result> = Record<Name, (a: Geometry, b: Geometry) => Result>;

const factory = new GeometryFactory();
const points = factory as { createPoint(position: unknown): Geometry };
const reader = new WKTReader(factory) as { read(text: string): Geometry };
const writer = new WKTWriter(factory) as { write(geometry: Geometry): string };

export const relate = RelateOp as Binary<
  'equalsTopo' | 'intersects' | 'touches' | 'crosses' | 'contains' | 'overlaps',
  boolean
>;
export const overlay = OverlayOp as Binary<'intersection' | 'difference' | 'symDifference', Geometry>;

export const readWkt = (text: string): Geometry => reader.read(text);
export const writeWkt = (geometry: Geometry): string => writer.write(geometry);
export const union = (a: Geometry, b: Geometry): Geometry => UnionOp.union(a, b) as Geometry;
/** Merges the members of a collection, which the relations and overlays cannot take as they are. */
export const dissolve = (geometry: Geometry): Geometry => UnaryUnionOp.union(geometry) as Geometry;
export const convexHull = (geometry: Geometry): Geometry => new ConvexHull(geometry).getConvexHull() as Geometry;
export const centroid = (geometry: Geometry): Geometry =>
  geometry.isEmpty() ? readWkt('POINT EMPTY') : points.createPoint(Centroid.getCentroid(geometry));

const SEGMENTS_PER_QUADRANT = 16;
export const planarBuffer = (geometry: Geometry, radius: number): Geometry =>
  BufferOp.bufferOp(geometry, radius, SEGMENTS_PER_QUADRANT) as Geometry;

/** Where a point lies in a polygon or multipolygon. */
export function locate(point: Geometry, area: Geometry): 'inside' | 'boundary' | 'outside' {
  const location = SimplePointInAreaLocator.locate(point.getCoordinates()[0], area) as 0 | 1 | 2;
  return (['inside', 'boundary', 'outside'] as const)[location];
}

export function mapCoordinates(geometry: Geometry, move: (position: [number, number]) => readonly number[]): Geometry {
  const copy = geometry.copy();
  for (const coordinate of copy.getCoordinates()) {
    [coordinate.x, coordinate.y] = move([coordinate.x, coordinate.y]);
    if (!Number.isFinite(coordinate.x + coordinate.y)) throw new RangeError('A position is outside its CRS.');
  }
  copy.geometryChanged();
  return copy;
}

export interface Path {
  readonly role: 'line' | 'shell' | 'hole';
  /** A point is a line of one position. */
  readonly positions: readonly Coordinate[];
}

export function pathsOf(geometry: Geometry): Path[] {
  const type = geometry.getGeometryType();
  if (geometry.isEmpty()) return [];
  if (/^Multi|Collection/.test(type))
    return Array.from({ length: geometry.getNumGeometries() }, (_, i) => pathsOf(geometry.getGeometryN(i))).flat();
  if (type !== 'Polygon') return [{ role: 'line', positions: geometry.getCoordinates() }];
  const polygon = geometry as unknown as Polygon;
  return [
    { role: 'shell', positions: polygon.getExteriorRing().getCoordinates() },
    ...Array.from({ length: polygon.getNumInteriorRing() }, (_, i): Path => ({
      role: 'hole',
      positions: polygon.getInteriorRingN(i).getCoordinates(),
    })),
  ];
}
