import { parsing } from './input-file.js';
import { osmFormat } from './osm-passes.js';
import type { BlockIndex } from './pbf/scan-pbf.js';
import type { VenueFormat } from './venue-format.js';

/** OpenStreetMap's binary format. It has no lines, so an element's "line" is its number in the file. */
export const osmPbf: VenueFormat = osmFormat(
  ({ head }) => head[0] === 0 && head.subarray(4, 32).includes('OSMHeader'),
  (file) => {
    const index: BlockIndex = [];
    return async (query, listener) => {
      const { scanPbf } = await import('./pbf/scan-pbf.js');
      await parsing(file, 'PBF file', () => scanPbf(file, index, query, listener));
    };
  },
);
