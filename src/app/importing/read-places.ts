import type { NamedPlace } from '../../analysis/naming/places.js';
import { geometryCentre } from '../../sources/geometry/centre.js';
import type { FileRef } from '../../sources/files/input-file.js';
import { eachShapeFeature, polygonsOf, ringOf } from '../../sources/files/polygons.js';
import { listOf, member } from '../../sources/json-values.js';
import { namedPlaces, type GivenPlace } from '../../sources/places/given-places.js';
import { importFiles } from './import-files.js';

export interface PlacesOptions {
  /** The attribute or column that holds the names. */
  readonly property?: string;
  /** It overrides what the file declares. */
  readonly crs?: string;
}

const SHAPE_FILE = /\.(shp|zip|(geo)?json[ls]?)(\.gz)?$/i;
const EVERYWHERE = { west: -180, south: -90, east: 180, north: 90 };

/** The named polygons and points of GeoJSON or a shapefile, or the named points of any table of venues. */
export async function readPlaces(
  files: readonly FileRef[],
  { property, crs }: PlacesOptions = {},
): Promise<NamedPlace[]> {
  const features: GivenPlace[] = [];
  if (files.some(({ name }) => SHAPE_FILE.test(name))) {
    await eachShapeFeature(files, { crs }, ({ geometry, properties }, line, file, projection) => {
      const rings = polygonsOf(geometry).flatMap((polygon) =>
        listOf(polygon).map((ring) => ringOf(ring, projection, file, line)),
      );
      if (rings.length > 0) features.push({ properties, rings, point: null });
      if (member(geometry, 'type') !== 'Point' && member(geometry, 'type') !== 'MultiPoint') return;
      const [x, y] = geometryCentre(geometry);
      if (!Number.isNaN(x + y)) features.push({ properties, rings: [], point: projection ? projection(x, y) : [x, y] });
    });
    return namedPlaces(features, files[0].name, property);
  }
  const { venues } = (await importFiles(files, { crs, box: EVERYWHERE, columns: { name: property } })).dataset;
  venues.names.forEach((name, i) => {
    features.push({
      properties: name === null ? {} : { name },
      rings: [],
      point: [venues.longitudes[i], venues.latitudes[i]],
    });
  });
  return namedPlaces(features, files[0].name);
}
