import { boxContains, eastEdge, type Box } from '../../analysis/box.js';
import { boundsOf, boxSearch } from '../../analysis/naming/box-search.js';
import { streetsOf } from '../../analysis/naming/by-street.js';
import type { NamedPlace } from '../../analysis/naming/places.js';
import { unwrap } from '../../analysis/sphere.js';
import { GeosummlyError } from '../../errors.js';
import type { VenueTable } from '../../types/venues.js';

/** In degrees, some 3 km: a suburb's point may lie outside the box that its venues lie in. */
const MARGIN = 0.03;

/** All that a dataset's districts can be named after: the user's places, those of its input, and its venues' addresses. */
export function placesOfDataset(
  given: readonly NamedPlace[],
  mapped: readonly NamedPlace[],
  { addresses, neighbourhoods }: VenueTable,
  box: Box,
): NamedPlace[] {
  const givenNear = near(given, box);
  if (given.length > 0 && givenNear.length === 0) throw noPlaceNear(given);
  const hasAddresses = addresses?.some((address) => address !== null) ?? false;
  return [
    ...givenNear,
    ...near(mapped, box),
    ...groupVenues('address-street', hasAddresses && addresses ? streetsOf(addresses) : []),
    ...groupVenues('address-area', neighbourhoods ?? []),
  ];
}

export function noPlaceNear(given: readonly NamedPlace[]): GeosummlyError {
  const [longitude, latitude] = given[0].shape[0][0];
  return new GeosummlyError(
    'BAD_INPUT',
    `None of the ${given.length} named places lies among the venues. The first, ${JSON.stringify(given[0].name)}, is ` +
      `at longitude ${longitude.toFixed(4)}, latitude ${latitude.toFixed(4)}.`,
  );
}

/** Finds the places near each of many boxes, without going through all for each. */
export function placeFinder(places: readonly NamedPlace[]): (box: Box) => NamedPlace[] {
  const lines = places.flatMap((place) => place.shape.map((line) => ({ place, line, box: boundsOf(line, MARGIN) })));
  const linesIn = boxSearch(lines);
  return (box) => {
    const found = [0, -360].flatMap((turn) => linesIn(box.west + turn, box.south, eastEdge(box) + turn, box.north));
    const shapes = new Map<NamedPlace, NamedPlace['shape'][number][]>();
    for (const { place, line } of new Set(found)) {
      const shape = shapes.get(place) ?? [];
      shape.push(line);
      shapes.set(place, shape);
    }
    return Array.from(shapes, ([place, shape]) => ({ ...place, shape }));
  };
}

/** Of a street, only the lines near the box are kept. */
function near(places: readonly NamedPlace[], box: Box): NamedPlace[] {
  const [west, east] = [box.west - MARGIN, eastEdge(box) + MARGIN];
  const wider = { west, east, south: box.south - MARGIN, north: box.north + MARGIN };
  const middle = (west + east) / 2;
  const meets = (line: NamedPlace['shape'][number]): boolean => {
    if (line.length === 1) return boxContains(wider, unwrap(line[0][0], middle), line[0][1]);
    // A ring may have all its corners outside and still enclose the box.
    return (
      line.some(([x]) => unwrap(x, middle) >= west) &&
      line.some(([x]) => unwrap(x, middle) <= east) &&
      line.some(([, y]) => y >= wider.south) &&
      line.some(([, y]) => y <= wider.north)
    );
  };
  return places
    .map((place) => ({ ...place, shape: place.shape.filter(meets) }))
    .filter(({ shape }) => shape.length > 0);
}

function groupVenues(kind: NamedPlace['kind'], names: readonly (string | null)[]): NamedPlace[] {
  const venuesOf = new Map<string, number[]>();
  names.forEach((name, venue) => {
    if (name === null) return;
    const venues = venuesOf.get(name);
    if (venues) venues.push(venue);
    else venuesOf.set(name, [venue]);
  });
  // A name without a letter is a postcode or a ward's number. One that a single venue gives can name no district.
  return [...venuesOf]
    .filter(([name, venues]) => venues.length > 1 && /\p{L}/u.test(name))
    .map(([name, venues]) => ({ kind, name: name.replace(/\s+/g, ' '), isGiven: false, size: 0, shape: [], venues }));
}
