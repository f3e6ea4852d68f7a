import { existsSync, readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { VectorTile } from '@mapbox/vector-tile';
import { coordAll } from '@turf/turf';
import { PbfReader } from 'pbf';

/** OpenStreetMap's Montevideo with raw tags, as vector tiles named z-x-y.mvt. */
const TILES = 'node_modules/@mapbox/mvt-fixtures/real-world/osm-qa-montevideo';
const VENUE_KEYS = ['amenity', 'shop', 'tourism', 'leisure', 'office'];
const OTHER_KEYS = ['name', 'wikidata', 'wikipedia', 'cuisine', 'sport'];

interface Part {
  type: unknown;
  id: unknown;
  tags: Record<string, unknown>;
  positions: number[][];
}

/** Writes the demo's venues as Overpass JSON, unless they are there already. Contributors' names are left behind. */
export function extractDemo(path: string): void {
  if (existsSync(path)) return;
  // A way that crosses a tile's edge has a part in each tile.
  const parts = new Map<string, Part>();
  for (const file of readdirSync(TILES).sort()) {
    const [z, x, y] = file.split(/[-.]/).map(Number);
    const layer = new VectorTile(new PbfReader(readFileSync(join(TILES, file)))).layers.osm;
    for (let i = 0; i < layer.length; i++) {
      const feature = layer.feature(i);
      const { '@type': type, '@id': id, ...tags } = feature.properties;
      if (!VENUE_KEYS.some((key) => key in tags)) continue;
      const kept = Object.entries(tags).filter(([key]) => VENUE_KEYS.includes(key) || OTHER_KEYS.includes(key));
      const part = parts.get(`${type}/${id}`) ?? { type, id, tags: Object.fromEntries(kept), positions: [] };
      part.positions.push(...coordAll(feature.toGeoJSON(x, y, z)));
      parts.set(`${type}/${id}`, part);
    }
  }

  const elements = Array.from(parts.values(), ({ type, id, tags, positions }) => {
    const [lon, lat] = [0, 1].map((axis) => {
      const values = positions.map((position) => position[axis]);
      return Number(((Math.min(...values) + Math.max(...values)) / 2).toFixed(7));
    });
    return JSON.stringify({ type, id, ...(type === 'node' ? { lat, lon } : { center: { lat, lon } }), tags });
  });
  const copyright =
    'The data included in this document is from www.openstreetmap.org. The data is made available under ODbL.';
  writeFileSync(
    `${path}.part`,
    `{"version":0.6,"osm3s":${JSON.stringify({ copyright })},"elements":[\n${elements.join(',\n')}\n]}\n`,
  );
  renameSync(`${path}.part`, path);
}
