import type { Sieve } from '../files/osm-scan.js';
import type { Classifier } from '../taxonomy/classifier.js';
import { OSM_DETAIL_KEYS } from './osm-element.js';
import { PLACE_KEYS, STREETS } from './osm-places.js';

/** Lets through every element that could be a venue, or a place that names a district. */
export function venueSieve(classifier: Classifier): Sieve {
  const onlyWith = new Map<string, string[]>();
  for (const key of new Set([...classifier.osmKeys, 'highway'])) {
    // A user's rule for one of these keys does not narrow what makes a place.
    if (key === 'name' || key === 'place') continue;
    const values = classifier.osmValues(key);
    if (values.includes('*')) continue;
    onlyWith.set(key, key === 'highway' ? [...STREETS, ...values] : values);
  }
  return { anyOf: [...classifier.osmKeys.map((key) => [key]), ...PLACE_KEYS], onlyWith, alsoRead: OSM_DETAIL_KEYS };
}
