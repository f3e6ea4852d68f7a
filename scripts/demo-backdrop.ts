import { coordAll } from '@turf/turf';
import { groundKindOf } from '../src/sources/backdrop/ground-kinds.js';
import { traceRiver } from './demo-river.js';
import { isFresh, latLon, pick, tileFeatures, writeElements, type Tags } from './demo-venues.js';

const KEYS = ['name', 'natural', 'waterway', 'landuse', 'highway', 'railway', 'leisure', 'place'];

/** Writes the water, parks, streets and localities of the demo's tiles as Overpass JSON, unless they are there already. */
export function extractDemoBackdrop(path: string): void {
  if (isFresh(path)) return;
  const features = [...tileFeatures('montevideo')];
  const points = (line: number[][]): object[] => line.map((point) => latLon(point, 5));
  const areaOf = (id: number, rings: number[][][], tags: Tags): object => {
    return { type: 'relation', id, members: rings.map((ring) => ({ type: 'way', geometry: points(ring) })), tags };
  };
  // A negative id is how OpenStreetMap's files mark what is not in its database.
  const elements = [areaOf(-1, traceRiver(features), { natural: 'water' })];
  for (const { type, id, tags, geometry } of features) {
    const kind = groundKindOf(tags, type === 'node');
    if (!kind) continue;
    const shape = geometry();
    const kept = pick(tags, kind === 'street' || kind === 'park' ? KEYS.slice(1) : KEYS);
    if (shape.type === 'Point') {
      elements.push({ type, id, ...latLon(shape.coordinates, 5), tags: kept });
    } else if (shape.type === 'Polygon' || shape.type === 'MultiPolygon') {
      const rings = shape.type === 'Polygon' ? shape.coordinates : shape.coordinates.flat();
      elements.push(areaOf(id, rings, kept));
    } else {
      const lines = shape.type === 'MultiLineString' ? shape.coordinates : [coordAll(shape)];
      elements.push(...lines.map((line) => ({ type: 'way', id, geometry: points(line), tags: kept })));
    }
  }
  writeElements(path, elements);
}
