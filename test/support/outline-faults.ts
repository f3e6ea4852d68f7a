// Checks outlines with JTS and Turf, which share no code with the drawing of them.

import { booleanPointInPolygon } from '@turf/turf';
import GeometryFactory from 'jsts/org/locationtech/jts/geom/GeometryFactory.js';
import GeoJSONReader from 'jsts/org/locationtech/jts/io/GeoJSONReader.js';
import RelateOp from 'jsts/org/locationtech/jts/operation/relate/RelateOp.js';
import IsValidOp from 'jsts/org/locationtech/jts/operation/valid/IsValidOp.js';

/** The numbers of invalid outlines and of overlapping pairs of one category, and how many venues lie outside their own. */
export function outlineFaults(clusters, { longitudes, latitudes }) {
  const reader = new GeoJSONReader(new GeometryFactory());
  const shapes = clusters.map(({ outline }) => reader.read(outline));
  const invalid = clusters.filter((_, i) => !new IsValidOp(shapes[i]).isValid()).map(({ number }) => number);
  const overlapping = [];
  clusters.forEach((one, i) => {
    clusters.slice(0, i).forEach((other, j) => {
      const areRivals = one.categories.some((slug) => other.categories.includes(slug));
      if (areRivals && RelateOp.intersects(shapes[i], shapes[j])) overlapping.push([one.number, other.number]);
    });
  });
  let outside = 0;
  for (const { outline, venueNumbers } of clusters) {
    // An outline on the antimeridian counts on past 180°.
    const [near] = outline.coordinates.flat(3);
    for (const number of venueNumbers) {
      const longitude = longitudes[number - 1] + 360 * Math.round((near - longitudes[number - 1]) / 360);
      if (!booleanPointInPolygon([longitude, latitudes[number - 1]], outline)) outside++;
    }
  }
  return { invalid, overlapping, outside };
}
