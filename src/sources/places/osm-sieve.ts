import type { Sieve } from '../files/osm-scan.js';
import type { Classifier } from '../taxonomy/classifier.js';
import { OSM_DETAIL_KEYS } from './osm-element.js';
import { PLACE_KEYS, STREETS } from './osm-places.js';

/** Lets through every element that could be a venue, or a place that names a district. */
export function venueSieve(classifier: Classifier): Sieve {
  const onlyWith = new Map(classifier.osmKeys.map((key) => [key, classifier.osmValues(key)]));
  onlyWith.set('highway', [...STREETS, ...classifier.osmValues('highway')]);
  // A user's rule for one of these keys does not narrow what makes a place.
  onlyWith.delete('name');
  onlyWith.delete('place');
  for (const [key, values] of onlyWith) if (values.includes('*')) onlyWith.delete(key);
  return { anyOf: [...classifier.osmKeys.map((key) => [key]), ...PLACE_KEYS], onlyWith, alsoRead: OSM_DETAIL_KEYS };
}
