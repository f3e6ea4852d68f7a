import { geoJSONToTile } from '@maplibre/geojson-vt';
import { fromGeojsonVt } from '@maplibre/vt-pbf';
import { bboxPolygon } from '@turf/turf';
import { scratchFile } from './scratch.js';

/** A PMTiles archive after version 3 of its specification, with one tile, 0/0/0, in which the test town lies in water. */
export function floodedArchive() {
  const water = geoJSONToTile(bboxPolygon([0, 40, 20, 50]), 0, 0, 0, { extent: 4096 });
  const tile = Buffer.from(fromGeojsonVt({ water }, { version: 2, extent: 4096 }));
  // One entry: its id, its run length, its length, and its offset plus one. Each is a varint of one byte.
  const directory = Buffer.from([1, 0, 1, tile.length, 1]);
  const metadata = Buffer.from('{}');
  const header = Buffer.alloc(127);
  header.write('PMTiles\x03');
  const [metadataAt, tilesAt] = [127 + directory.length, 127 + directory.length + metadata.length];
  [127, directory.length, metadataAt, metadata.length, tilesAt, 0, tilesAt, tile.length, 1, 1, 1].forEach((value, i) =>
    header.writeBigUInt64LE(BigInt(value), 8 + 8 * i),
  );
  // Clustered, nothing compressed, vector tiles, zoom 0 to 0; then the bounds.
  header.set([1, 1, 1, 1, 0, 0], 96);
  [-180, -85, 180, 85].forEach((degrees, i) => header.writeInt32LE(degrees * 1e7, 102 + 4 * i));
  return scratchFile('base.pmtiles', Buffer.concat([header, directory, metadata, tile]));
}
