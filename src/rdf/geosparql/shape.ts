import { LRUCache } from 'lru-cache';
import { CRS84, crsNamed, type Crs } from './crs.js';
import { dissolve, mapCoordinates, readWkt, writeWkt, type Geometry } from './jts.js';

/** The value of a WKT literal. */
export interface Shape {
  readonly crs: Crs;
  /** In its own coordinates. */
  readonly geometry: Geometry;
  readonly lonLat: Geometry;
}

/** A filter meets the same literals row after row. Sizes are in characters, with a charge for each entry. */
const parsed = new LRUCache<string, Shape>({ maxSize: 8_000_000, sizeCalculation: (_, text) => text.length + 200 });

/** Reads the text of a `geo:wktLiteral`: an optional CRS in angle brackets, then WKT. Throws if it is not that. */
export function readShape(text: string): Shape {
  let shape = parsed.get(text);
  if (!shape) {
    const [, name, wkt] = /^(?:<([^>]*)>)?\s*(.*)$/s.exec(text.trim()) as RegExpExecArray;
    const crs = name === undefined ? CRS84 : crsNamed(name);
    const geometry = readWkt(wkt || 'GEOMETRYCOLLECTION EMPTY');
    if (!geometry.getCoordinates().every(({ x, y }) => Number.isFinite(x + y)))
      throw new RangeError('A coordinate is no number.');
    parsed.set(text, (shape = { crs, geometry, lonLat: crs.toLonLat(geometry) }));
  }
  return shape;
}

export function writeShape(crs: Crs, geometry: Geometry): string {
  return (crs === CRS84 ? '' : `<${crs.iri}> `) + writeWkt(geometry);
}

/** Two shapes in one plane, ready for a relation or an overlay: their own if they share it, or else CRS84. */
export function inOnePlane(a: Shape, b: Shape): { crs: Crs; first: Geometry; second: Geometry } {
  const simple = (geometry: Geometry): Geometry =>
    geometry.getGeometryType() === 'GeometryCollection' && !geometry.isEmpty() ? dissolve(geometry) : geometry;
  if (a.crs === b.crs && a.crs !== CRS84) return { crs: a.crs, first: simple(a.geometry), second: simple(b.geometry) };
  return { crs: CRS84, first: simple(onTurnOf(a.lonLat, b.lonLat)), second: simple(onTurnOf(b.lonLat, a.lonLat)) };
}

/** A shape that crosses the antimeridian counts on past 180°, so what lies just beyond is taken one turn east. */
function onTurnOf(geometry: Geometry, other: Geometry): Geometry {
  if (other.getEnvelopeInternal().getMaxX() <= 180 || geometry.getEnvelopeInternal().getMaxX() >= 0) return geometry;
  return other.getEnvelopeInternal().getMinX() > 0 ? mapCoordinates(geometry, ([x, y]) => [x + 360, y]) : geometry;
}
