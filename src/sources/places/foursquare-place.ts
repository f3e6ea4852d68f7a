import { FOURSQUARE } from '../credits.js';
import { listOf, member, textOf } from '../json-values.js';
import { coordinateIn, countIn } from '../numbers.js';
import type { RowContext } from '../reading.js';
import { foursquareLinks } from './links.js';

export function foursquareId(place: unknown): string {
  return textOf(member(place, 'fsq_place_id') ?? member(place, 'fsq_id') ?? member(place, 'id'));
}

/** A place as any version of Foursquare's API gives it. With `checkIn`, it counts as one visit to that place. */
export function addFoursquarePlace(mapping: RowContext, place: unknown, line: number, checkIn?: unknown): void {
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
  const id = foursquareId(place);
  const neighbourhoods = [member(place, 'location', 'neighborhood')].flat();
  const venue = {
    id,
    name: textOf(member(place, 'name')),
    longitude: firstCoordinate(holders, ['longitude', 'lng']),
    latitude: firstCoordinate(holders, ['latitude', 'lat']),
    category,
    address: textOf(member(place, 'location', 'address')),
    neighbourhood: textOf(neighbourhoods[0]),
    popularity: checkIn ? 1 : countIn(member(place, 'stats', 'checkinsCount') ?? member(place, 'popularity')),
    links: foursquareLinks(id),
    isVisit: Boolean(checkIn),
  };
  collector.add(venue, line);
}

/** Each version of the API keeps the position in another member, and under other keys. */
function firstCoordinate(holders: readonly unknown[], keys: readonly string[]): number {
  const values = holders.flatMap((holder) => keys.flatMap((key) => member(holder, key) ?? []));
  return coordinateIn(values[0]);
}
