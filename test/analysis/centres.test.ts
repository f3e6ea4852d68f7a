import { booleanPointInPolygon } from '@turf/turf';
import { expect, test } from 'vitest';
import { summarize } from '../../src/library/summarize.js';
import { seeded, town, TOWN_CATEGORIES } from '../support/cities.js';

/** A street of `count` venues from west to east, 10 m apart, with the town's own mix unless a category is given. */
function street(count, [west, latitude], address, category?) {
  const random = seeded(count);
  return Array.from({ length: count }, (_, i) => ({
    longitude: west + i * 0.000127,
    latitude: latitude + 0.0003 * (random() - 0.5),
    category: category ?? TOWN_CATEGORIES[i % 4],
    address,
  }));
}

const even = (background, seed = 1) => town({ side: 0, background, seed });

test.each([{}, { cellSize: 150 }, { h3: 10 }])(
  'high streets of an ordinary mix are found and ranked, with %j',
  async (grid) => {
    const venues = [
      ...even(3000),
      ...street(160, [9.02, 45.05], 'Broadway'),
      ...street(70, [9.06, 45.02], 'Market Street'),
      ...street(24, [9.08, 45.08], 'The Parade'),
      ...street(100, [9.02, 45.09], 'College Row', 'College & University'),
    ];
    const { features } = await summarize(venues, { method: 'centres', ...grid });
    expect(features.map(({ properties }) => properties.name)).toEqual([
      'Broadway: city centre',
      'Market Street: district centre',
      'The Parade: local centre',
    ]);
    const [{ geometry, properties }] = features;
    expect([9.022, 9.038].map((x) => booleanPointInPolygon([x, 45.05], geometry))).toEqual([true, true]);
    expect(booleanPointInPolygon([9.03, 45.054], geometry)).toBe(false);
    expect(properties).toMatchObject({ rank: 'city centre', mix: { 'College & University': expect.any(Number) } });
    expect(properties.categories).not.toContain('College & University');
  },
);

test('such a street is no hotspot', async () => {
  expect((await summarize([...even(3000), ...street(160, [9.02, 45.05], 'Broadway')])).features).toEqual([]);
});

test.each([300, 3000, 30_000])('%i evenly scattered venues give no centre', async (count) => {
  for (const seed of [1, 2]) expect((await summarize(even(count, seed), { method: 'centres' })).features).toEqual([]);
});

test('where no category is understood, all venues count, and the summary says so', async () => {
  const venues = [...even(3000), ...street(80, [9.02, 45.05], 'Kauppakatu')].map((venue, i) => ({
    ...venue,
    category: `Luokka ${i % 3}`,
  }));
  const { features, summary } = await summarize(venues, { method: 'centres' });
  expect([features.length, summary.notes]).toEqual([1, [expect.stringContaining('all venues count')]]);
});
