import { createWriteStream } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { TAXONOMY } from '../src/sources/taxonomy/built-in.js';
import { seeded } from '../test/support/cities.js';

export interface GeneratedVenue {
  id: string;
  name: string;
  latitude: number;
  longitude: number;
  category: string;
}

const CATEGORIES = Object.keys(TAXONOMY);
const DISTRICTS = 200;

/** A city of 0.3° a side, the same for a seed: half its venues spread evenly, half in districts of one category. */
export function* generateVenues(count: number, seed = 1): Generator<GeneratedVenue> {
  const random = seeded(seed);
  const centres = Array.from({ length: DISTRICTS }, () => [0.05 + 0.9 * random(), 0.05 + 0.9 * random()]);
  for (let i = 0; i < count; i++) {
    const district = Math.floor(random() * DISTRICTS);
    const [x, y] = centres[district].map((centre) => (i % 2 ? random() : centre + 0.02 * (random() - random())));
    yield {
      id: i.toString(16).padStart(24, '0'),
      name: `Venue number ${i}`,
      latitude: Number((45.3 + 0.3 * y).toFixed(7)),
      longitude: Number((9 + 0.3 * x).toFixed(7)),
      category: CATEGORIES[district % CATEGORIES.length],
    };
  }
}

const FORMATS = {
  csv: {
    start: 'id,name,latitude,longitude,category\n',
    row: (venue: GeneratedVenue) => Object.values(venue).join(),
    between: '\n',
    end: '\n',
  },
  geojson: {
    start: '{"type":"FeatureCollection","features":[\n',
    row: ({ longitude, latitude, ...properties }: GeneratedVenue) =>
      JSON.stringify({ type: 'Feature', properties, geometry: { type: 'Point', coordinates: [longitude, latitude] } }),
    between: ',\n',
    end: '\n]}\n',
  },
};

export type GeneratedFormat = keyof typeof FORMATS;

export function writeVenues(path: string, count: number, format: GeneratedFormat = 'csv'): Promise<void> {
  const { start, row, between, end } = FORMATS[format];
  function* pieces(): Generator<string> {
    let [text, separator] = [start, ''];
    for (const venue of generateVenues(count)) {
      [text, separator] = [text + separator + row(venue), between];
      if (text.length < 1 << 16) continue;
      yield text;
      text = '';
    }
    yield text + end;
  }
  return pipeline(pieces(), createWriteStream(path));
}
