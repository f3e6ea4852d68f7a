import { geoJSONToTile } from '@maplibre/geojson-vt';
import { fromGeojsonVt } from '@maplibre/vt-pbf';
import { RADIANS } from '../analysis/sphere.js';
import type { Queryable } from '../db/database.js';
import { TILE_LAYERS, type TileLayer } from '../db/tile-features.js';
import type { StoredSummary } from '../types/stored.js';

const EXTENT = 4096;
/** Drawn beyond the tile's edge, so that outlines do not show it. */
const BUFFER = 64;

/** A Mapbox vector tile. It is made here because the embedded database has no `ST_AsMVT`. */
export async function encodeTile(
  db: Queryable,
  summary: StoredSummary,
  layers: readonly TileLayer[],
  z: number,
  x: number,
  y: number,
): Promise<Buffer> {
  const longitude = (column: number): number => (360 * column) / 2 ** z - 180;
  const latitude = (row: number): number => Math.atan(Math.sinh(Math.PI * (1 - (2 * row) / 2 ** z))) / RADIANS;
  const margin = BUFFER / EXTENT;
  const box = {
    west: longitude(x - margin),
    east: longitude(x + 1 + margin),
    north: latitude(y - margin),
    south: latitude(y + 1 + margin),
  };

  const tiles: Parameters<typeof fromGeojsonVt>[0] = {};
  for (const layer of layers) {
    const features = await TILE_LAYERS[layer](db, summary, box);
    const options = { extent: EXTENT, buffer: BUFFER, tolerance: 0, maxZoom: 24, wrap: true, clip: true };
    const tile = features.length > 0 ? geoJSONToTile({ type: 'FeatureCollection', features }, z, x, y, options) : null;
    if (tile) tiles[layer] = tile;
  }
  return Buffer.from(fromGeojsonVt(tiles, { version: 2, extent: EXTENT }));
}
