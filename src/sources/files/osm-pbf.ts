import { parsing } from './input-file.js';
import { osmFormat } from './osm-passes.js';
import type { VenueFormat } from './venue-format.js';

/** OpenStreetMap's binary format. It has no lines, so an element's "line" is its number in the file. */
export const osmPbf: VenueFormat = osmFormat(
  ({ head }) => head[0] === 0 && head.subarray(4, 32).includes('OSMHeader'),
  (file) => async (wanted, onElement) => {
    const { scanPbf } = await import('./osm-pbf-blocks.js');
    await parsing(file, 'PBF file', () => scanPbf(file, wanted, onElement));
  },
);
