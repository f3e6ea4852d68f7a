import { readFileSync } from 'node:fs';
import { parse } from 'csv-parse/sync';
import { expect, test } from 'vitest';
import { readMapping } from '../../src/sources/files/mapping-file.js';
import { TAXONOMY } from '../../src/sources/taxonomy/built-in.js';
import { Classifier } from '../../src/sources/taxonomy/classifier.js';
import { describeWith, realData } from '../support/requirements.js';
import { scratchFile } from '../support/scratch.js';

const builtIn = new Classifier();
const mappingOf = (content: string) => readMapping({ name: 'map', path: scratchFile('map', content) });
const shown = (path) => path && path.map((name) => name.trim()).join(' > ');

test('the same kind of place gets the same category from every source', () => {
  expect([
    builtIn.osm({ amenity: 'pub' }),
    builtIn.overture(['food_and_drink', 'alcoholic_beverage_venue', 'bar', 'pub']),
    builtIn.overture(['irish_pub']),
    builtIn.foursquare(['Dining and Drinking', 'Bar', 'Pub']),
    builtIn.foursquare(['Irish Pub']),
  ]).toEqual(Array(5).fill(['Nightlife Spot', 'Bar']));
});

test.each([{ amenity: 'bench' }, { amenity: 'waste_basket' }, { shop: 'vacant' }, { highway: 'path' }])(
  '%o is no venue',
  (tags) => {
    expect(builtIn.osm(tags)).toBeNull();
  },
);

test.each([
  'from;category;subcategory\namenity=pub;Food;Pub\nman_made=*;Works;\namenity=parking;;\ncoffee_shop;Coffee;\neat;Food;\n',
  '{"amenity=pub": "Food > Pub", "man_made=*": "Works", "amenity=parking": null, "coffee_shop": "Coffee", "eat": "Food"}',
])('a mapping file overrides ours and leaves the rest (%#)', async (content) => {
  const mapped = new Classifier(await mappingOf(content));
  const tags = [{ amenity: 'pub' }, { man_made: 'tower' }, { amenity: 'parking' }, { amenity: 'bar' }];
  expect(tags.map((one) => shown(mapped.osm(one)))).toEqual(['Food > Pub', 'Works', null, 'Nightlife Spot > Bar']);
  expect(shown(mapped.overture(['food_and_drink', 'coffee_shop']))).toBe('Coffee');
  expect([shown(mapped.own(['EAT', 'Pizza'])), shown(mapped.own(['Sleep']))]).toEqual(['Food > Pizza', 'Sleep']);
});

test('a mapping that contradicts itself is refused', async () => {
  await expect(mappingOf('from,category\na,B\na,C\n')).rejects.toThrow('map line 3: "a" is mapped twice');
});

describeWith(realData, "the publishers' own lists", () => {
  const rows = (file: string): Record<string, string>[] =>
    parse(readFileSync(realData.path(`taxonomies/${file}`)), { columns: true });
  /** The share of categories whose name alone leads to the same top level as their whole path. */
  const agreement = (pairs) => pairs.filter(([whole, alone]) => whole?.[0] === alone?.[0]).length / pairs.length;

  test('the top level is that of the published data', () => {
    const [header] = readFileSync(realData.path('foursquare-2014/heraklion.csv'), 'utf8').split(/\r?\n/, 1);
    expect(Object.keys(TAXONOMY)).toEqual(header.split(',').slice(7));
  });

  test("every path of Foursquare's has a category, and most names do alone", async () => {
    const all = rows('fsq-category-ids.csv').map(({ label }) => label.split(' > '));
    expect(all.filter((path) => builtIn.foursquare(path)?.length === 0)).toEqual([]);

    expect(
      agreement(all.map((path) => [builtIn.foursquare(path), builtIn.foursquare(path.slice(-1))])),
    ).toBeGreaterThan(0.8);
    const byId = new Classifier(
      await readMapping({ name: 'ids', path: realData.path('taxonomies/fsq-category-ids.csv') }),
    );
    const exact = rows('fsq-category-ids.csv').map(({ fsq_category_id: id }) => shown(byId.foursquare([], id)));
    expect(exact).toEqual(all.map((path) => shown(builtIn.foursquare(path))));
  });

  test("each of Overture's basic categories has alone the top level of its path", () => {
    const basic = rows('overture-taxonomy-2026-03-04.csv').filter(
      (row) => row['Is Basic'] === 'TRUE' && row['New Primary Hierarchy'],
    );
    const pairs = basic.map((row) =>
      [row['New Primary Hierarchy'].split(' > '), [row['New Primary Category']]].map((codes) =>
        builtIn.overture(codes),
      ),
    );
    expect([pairs.length, agreement(pairs)]).toEqual([284, 1]);
  });

  test("every path of Overture's has a category, and most old codes do alone", () => {
    const all = rows('overture-taxonomy-2026-03-04.csv').filter((row) => row['New Primary Hierarchy']);
    const pairs = all.map(
      (row) => [builtIn.overture(row['New Primary Hierarchy'].split(' > ')), row['Old Primary Category']] as const,
    );
    expect(pairs.filter(([path]) => path?.length === 0)).toEqual([]);

    expect(
      agreement(pairs.filter(([, old]) => old).map(([path, old]) => [path, builtIn.overture([old])])),
    ).toBeGreaterThan(0.65);
  });
});
