import Flatbush from 'flatbush';
import { METRES_PER_DEGREE, RADIANS } from '../../analysis/sphere.js';
import type { Shape } from './shape.js';

/** A geometry of our data: its IRI, and its WKT in CRS84. */
export interface StoredGeometry {
  readonly iri: string;
  readonly wkt: string;
}

type Bounds = [west: number, south: number, east: number, north: number];

/** Distances take edges as great circles, which bulge towards the pole: by less than width² / 4, in radians. */
function withBulge([west, south, east, north]: Bounds): Bounds {
  const bulge = ((east - west) ** 2 * RADIANS) / 4;
  return [west, south - bulge, east, north + bulge];
}

/** Read off the text, which spares building a geometry for each venue. */
function boundsOf(wkt: string): Bounds {
  const bounds: Bounds = [Infinity, Infinity, -Infinity, -Infinity];
  wkt.match(/-?\d[\d.e+-]*/g)?.forEach((text, i) => {
    const [axis, value] = [i % 2, Number(text)];
    bounds[axis] = Math.min(bounds[axis], value);
    bounds[axis + 2] = Math.max(bounds[axis + 2], value);
  });
  return bounds;
}

/** An R-tree over geometries. */
export class SpatialIndex {
  private readonly tree: Flatbush | null = null;

  constructor(private readonly geometries: readonly StoredGeometry[]) {
    if (geometries.length === 0) return;
    this.tree = new Flatbush(geometries.length);
    for (const { wkt } of geometries) this.tree.add(...withBulge(boundsOf(wkt)));
    this.tree.finish();
  }

  /** Every geometry within this many metres of the shape, and some that are farther. */
  near({ lonLat }: Shape, metres: number): StoredGeometry[] {
    const { tree } = this;
    if (!tree || lonLat.isEmpty()) return [];
    const box = lonLat.getEnvelopeInternal();
    const [west, south, east, north] = withBulge([box.getMinX(), box.getMinY(), box.getMaxX(), box.getMaxY()]);
    const up = (1.001 * metres) / METRES_PER_DEGREE;
    const farthest = Math.max(Math.abs(south), Math.abs(north)) + up;
    const across = farthest >= 90 ? 360 : up / Math.cos(farthest * RADIANS);
    const found = [-360, 0, 360].flatMap((turn) =>
      tree.search(west - across + turn, south - up, east + across + turn, north + up),
    );
    return Array.from(new Set(found), (i) => this.geometries[i]);
  }
}
