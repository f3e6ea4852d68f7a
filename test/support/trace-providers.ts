import type { Received, Scripted } from './stand-in.js';

/** Open-Meteo's archive: the temperature is the hour in UTC, it always drizzles, and the humidity is never known. */
export function archiveReply({ url }: Received): Scripted {
  const [first, last] = ['start_date', 'end_date'].map((name) => Date.parse(url.searchParams.get(name)!) / 1000);
  const time = Array.from({ length: (last - first) / 3600 + 24 }, (_, hour) => first + 3600 * hour);
  const all = (value: number | null) => time.map(() => value);
  const hourly = {
    ...{ time, temperature_2m: time.map((_, hour) => hour % 24), dew_point_2m: all(2) },
    ...{ relative_humidity_2m: all(null), cloud_cover: all(50), precipitation: all(0.5) },
  };
  return { headers: { 'cache-control': 'max-age=86400' }, body: { utc_offset_seconds: 0, hourly } };
}

/** The position that a request to any of the providers asks about. */
export function askedPoint({ url, body }: Received): [number, number] {
  const query = Object.fromEntries(url.searchParams);
  if (query.ll) return query.ll.split(',').map(Number).reverse() as [number, number];
  const { longitude, latitude } = body ? JSON.parse(body).locationRestriction.circle.center : query;
  return [Number(longitude), Number(latitude)];
}

/** All four providers. Each search finds a bar 33 m away, a café 11 m away, and a place outside any radius. */
export function providerReply(request: Received): Scripted {
  const { pathname } = request.url;
  if (pathname === '/v1/archive') return archiveReply(request);
  const [longitude, latitude] = askedPoint(request);
  const found = [
    { id: 'bar-1', name: 'Secret Bar', north: 0.0003, words: ['wine_bar', 'cocktailbars', 'Cocktail Bar'] },
    { id: 'cafe-1', name: 'Secret Café', north: 0.0001, words: ['coffee_shop', 'coffee', 'Coffee Shop'] },
    { id: 'far-1', name: 'Far', north: 1, words: ['park', 'parks', 'Park'] },
  ].map(({ north, ...place }) => ({ ...place, at: { longitude, latitude: latitude + north } }));
  const bodies = {
    '/v1/places:searchNearby': {
      places: found.map(({ id, name, at, words }) => ({
        id,
        displayName: { text: name },
        location: at,
        types: ['establishment', words[0]],
      })),
    },
    '/v3/businesses/search': {
      businesses: found.map(({ id, name, at, words }) => ({
        id,
        name,
        coordinates: at,
        categories: [{ alias: words[1], title: words[2] }],
      })),
    },
    '/places/search': {
      results: found.map(({ id, name, at, words }) => ({
        fsq_place_id: id,
        name,
        ...at,
        categories: [{ name: words[2] }],
      })),
    },
  };
  return { headers: { 'cache-control': 'max-age=86400' }, body: bodies[pathname] };
}

/** Settings that point every provider at `url`. */
export function providerSettings(url: string): Record<string, string> {
  return Object.fromEntries(
    ['OPEN_METEO', 'GOOGLE', 'YELP', 'FOURSQUARE'].flatMap((name) => [
      [`GEOSUMMLY_${name}_URL`, url],
      [`GEOSUMMLY_${name}_KEY`, `key-of-${name}`],
      [`GEOSUMMLY_${name}_RATE`, '10000'],
    ]),
  );
}
