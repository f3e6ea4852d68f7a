import { codeOf, indexVocabulary, TAXONOMY, type CategoryPath } from './built-in.js';
import { categoryByWords, WORDS } from './by-words.js';
import { FOURSQUARE_NAMES } from './foursquare.js';
import { OSM_TAGS } from './osm.js';
import { OVERTURE_CODES } from './overture.js';

/** Names of whole groups, as Yelp and Google have them. */
const GROUPS = indexVocabulary({
  Bar: 'nightlife',
  Hotel: 'hotels_and_travel',
  Grocery: 'grocery_or_supermarket',
  'Fast Food': 'meal_takeaway meal_delivery takeaway',
  Fashion: 'clothes accessories',
  Services: 'local_services',
});

const REMEMBERED_NAMES = 20_000;
const codes = new Map<string, string>();
let known: Map<string, CategoryPath | null> | undefined;

/** Every name that any of our vocabularies has. Later ones overrule earlier ones. */
function knownNames(): Map<string, CategoryPath | null> {
  const tagValues = [...OSM_TAGS].map(([tag, path]) => [tag.split('=')[1], path] as const).filter(([, path]) => path);
  const ours = Object.entries(TAXONOMY).flatMap(([top, children]) => [
    ...children.map((child): [string, CategoryPath] => [codeOf(child), [top, child]]),
    [codeOf(top), [top]] as [string, CategoryPath],
  ]);
  return new Map([...WORDS, ...tagValues, ...GROUPS, ...OVERTURE_CODES, ...FOURSQUARE_NAMES, ...ours]);
}

/** Our category for a name from any source, such as `Thai Restaurant`. Undefined if its words say nothing. */
export function categoryByName(name: string, match: 'exactly' | 'by words' = 'by words'): CategoryPath | undefined {
  known ??= knownNames();
  const code = codes.get(name) ?? codeOf(name);
  if (codes.size < REMEMBERED_NAMES) codes.set(name, code);
  const exact = known.get(code) ?? known.get(code.replace(/ies$/, 'y').replace(/s$/, ''));
  return exact ?? (match === 'exactly' ? undefined : categoryByWords(code));
}
