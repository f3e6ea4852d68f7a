import { FOURSQUARE } from '../credits.js';
import { listOf, member, textOf } from '../json-values.js';
import { coordinateIn, countIn } from '../numbers.js';
import type { Mapping } from '../reading.js';
import { foursquareLinks } from './links.js';

export function foursquareId(place: unknown): string {
  return textOf(member(place, 'fsq_place_id') ?? member(place, 'fsq_id') ?? member(place, 'id'));
}

/** A place as any version of Foursquare's API gives it. With `checkIn`, it counts as one visit to that place. */
export function addFoursquarePlace(mapping: Mapping, place: unknown, line: number, checkIn?: unknown): void {
  const { collector, classifier } = mapping;
  collector.credit(FOURSQUARE);
  if (member(place, 'date_closed') || member(place, 'closed') === true) return collector.skip(line, 'closed');
  const categories = listOf(member(place, 'categories'));
  const main = categories.find((one) => member(one, 'primary') === true) ?? categories[0];
  const category = classifier.foursquare(
    [...listOf(member(main, 'parents')), member(main, 'name')].map(textOf).filter(Boolean),
    textOf(member(main, 'fsq_category_id') ?? member(main, 'id')),
    textOf(member(main, 'icon', 'prefix')),
  );
  if (!category) return collector.skip(line, 'not a venue');

  const holders = [place, member(place, 'geocodes', 'main'), member(place, 'location'), checkIn];
  const [longitude, latitude] = [
    ['longitude', 'lng'],
    ['latitude', 'lat'],
  ].map((keys) => coordinateIn(holders.flatMap((holder) => keys.flatMap((key) => member(holder, key) ?? []))[0]));
  const id = foursquareId(place);
  const popularity = checkIn ? 1 : countIn(member(place, 'stats', 'checkinsCount') ?? member(place, 'popularity'));
  const name = textOf(member(place, 'name'));
  collector.add(
    { id, name, longitude, latitude, category, popularity, links: foursquareLinks(id), isVisit: Boolean(checkIn) },
    line,
  );
}
