import type { TestVenue } from './cities.js';
import type { Received, Scripted } from './stand-in.js';

// What each provider answers, after its documents.

const within = (venues: TestVenue[], [south, west, north, east]: number[]) =>
  venues.filter(({ latitude: y, longitude: x }) => y >= south && y <= north && x >= west && x <= east);

const TAGS = {
  Food: { amenity: 'restaurant' },
  'Nightlife Spot': { amenity: 'bar' },
  'Shop & Service': { shop: 'books' },
  'College & University': { amenity: 'college' },
};

export function overpassReply(venues: TestVenue[], { headers, body }: Received): Scripted {
  if (!headers['user-agent']?.startsWith('geosummly/')) return { status: 406 };
  const query = new URLSearchParams(body).get('data') ?? '';
  const box = /\]\(([-\d.,]+)\);/.exec(query)?.[1].split(',').map(Number);
  if (!box || !query.startsWith('[out:json]') || !query.endsWith('out center;'))
    return { status: 400, body: '<p>parse error</p>' };
  const asked = (tags: object) =>
    [...query.matchAll(/nwr\["(\w+)"(?:~"([^"]+)")?\]/g)].some(
      ([, key, pattern]) => key in tags && new RegExp(pattern ?? '').test(tags[key]),
    );
  const elements = within(venues, box)
    .filter(({ category }) => asked(TAGS[category]))
    .map(({ id, name, latitude: lat, longitude: lon, category }) => {
      const number = Number(id.slice(1));
      const place = number % 2 ? { type: 'node', lat, lon } : { type: 'way', center: { lat, lon } };
      return { ...place, id: number, tags: { name, ...TAGS[category] } };
    });
  return { body: { version: 0.6, elements } };
}

const NAMES = {
  Food: 'Thai Restaurant',
  'Nightlife Spot': 'Cocktail Bar',
  'Shop & Service': 'Bookstore',
  'College & University': 'College Gym',
};
export const FOURSQUARE_KEY = 'fsq-secret-key';

export function foursquareReply(venues: TestVenue[], { headers, url }: Received): Scripted {
  if (headers.authorization !== `Bearer ${FOURSQUARE_KEY}`)
    return { status: 401, body: { message: `Invalid token ${headers.authorization}` } };
  const query = Object.fromEntries(url.searchParams);
  const [limit, offset] = [Number(query.limit ?? 10), Number(query.cursor ?? 0)];
  if (url.pathname !== '/places/search' || headers['x-places-api-version'] !== '2025-06-17' || limit > 50)
    return { status: 400, body: { message: 'Bad request' } };
  const found = within(venues, `${query.sw},${query.ne}`.split(',').map(Number));
  const results = found.slice(offset, offset + limit).map(({ id, name, latitude, longitude, category }) => ({
    ...{ fsq_place_id: id.slice(1).padStart(24, '0'), name, latitude, longitude },
    categories: [{ fsq_category_id: 'f'.repeat(24), name: NAMES[category] }],
  }));
  const next = `<${url.origin}${url.pathname}?${new URLSearchParams({ ...query, cursor: String(offset + limit) })}>; rel="next"`;
  return { body: { results }, headers: found.length > offset + limit ? { link: next } : {} };
}

/** 3cixty's Virtuoso, which cuts a result off at `maxRows`. */
export function threeCixtyReply(venues: TestVenue[], { url, body }: Received, maxRows = 10_000): Scripted {
  const query = url.searchParams.get('query') ?? new URLSearchParams(body).get('query') ?? '';
  const [west, east, south, north] = [...query.matchAll(/[<>]= ([-\d.]+)/g)].map(([, bound]) => Number(bound));
  const found = west === undefined ? venues : within(venues, [south, west, north, east]);
  const bindings = found.slice(0, maxRows).map(({ id, name, latitude, longitude, category }) => ({
    s: { type: 'uri', value: `http://data.linkedevents.org/location/${id}` },
    label: { type: 'literal', value: name },
    category: {
      type: 'uri',
      value: `http://data.linkedevents.org/kos/3cixty/${category.toLowerCase().replace(/\W/g, '')}`,
    },
    latitude: { type: 'typed-literal', value: String(latitude) },
    longitude: { type: 'typed-literal', value: String(longitude) },
  }));
  return {
    body: { head: {}, results: { bindings } },
    headers: found.length >= maxRows ? { 'x-sparql-maxrows': String(maxRows) } : {},
  };
}
