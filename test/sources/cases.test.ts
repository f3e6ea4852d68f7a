import { readdirSync } from 'node:fs';
import { distance } from '@turf/turf';
import { expect, test } from 'vitest';
import { importFiles } from '../../src/app/importing/import-files.js';
import { inspectFiles } from '../../src/app/importing/inspect-files.js';

const FOLDER = 'test/fixtures/cases/venues';
const filesOf = (name: string) => [{ name, path: `${FOLDER}/${name}` }];
const ROLLED_UP = { Food: 12, 'Nightlife Spot': 12, 'Shop & Service': 12 };
const [MILAN, CHICAGO, BEIJING, SEOUL] = [
  [9.18, 45.46],
  [-87.64, 41.88],
  [116.4, 39.9],
  [126.98, 37.56],
];
const NEAR_MILAN = [9.16333, 45.4525];
const OSM = { categories: ROLLED_UP, sources: ['OpenStreetMap'] };
const OVERTURE = {
  categories: { 'Professional & Other Places': 24, 'Travel & Transport': 12 },
  sources: ['Overture Maps'],
};
const BANKS_AND_BARS = { used: 60, named: 0, categories: { bank: 36, bar: 24 }, corner: NEAR_MILAN };
const one = (corner: number[]) => ({ used: 1, sizes: [1], corner });

/** Unless a case says otherwise: 36 venues, all named, in three categories of 12, from Milan, and no credit. */
const CASES = {
  'ods-geo-point-2d.csv': {},
  'ods-geom-json.csv': {},
  'socrata-lat-lon-pair.csv': { corner: CHICAGO },
  'amap-location.csv': { corner: BEIJING, categories: { 餐饮服务: 12, 休闲娱乐: 12, 购物服务: 12 } },
  'socrata-address-pair.csv': { used: 18, sizes: [12, 6], corner: CHICAGO },
  'latlon-one-column.csv': { used: 3, sizes: [3], corner: NEAR_MILAN },
  'postgis-hex.csv': { used: 3, sizes: [3], corner: NEAR_MILAN },
  'portal-headers.csv': { corner: CHICAGO },
  'prefixed-coordinates.csv': { corner: CHICAGO },
  'korean-headers.csv': { corner: SEOUL },
  'chinese-gbk.csv': { options: { encoding: 'gbk' }, corner: BEIJING },
  'safegraph.csv': {
    used: 30,
    categories: { Cafe: 10, Bar: 10, Clothes: 10 },
    skipped: { closed: 6 },
    corner: CHICAGO,
  },
  'hemisphere-in-header.csv': { used: 3, sizes: [3], corner: [-73.98, 40.751] },
  'tsmc2014-no-header.txt': { named: 0, skipped: { 'another check-in at the same venue': 20 }, corner: CHICAGO },
  'coursera-venues.csv': { corner: CHICAGO },
  'inspections-repeated.csv': { corner: CHICAGO },
  'id-all-zero.zip': BANKS_AND_BARS,
  'id-na.csv': { used: 4, named: 0, sizes: [4], corner: NEAR_MILAN },
  'big-ids.json': { used: 2, named: 0, sizes: [2] },
  'na-category.csv': { categories: { Cafe: 12, Bar: 12, Uncategorized: 12 } },
  'merged-cells.xlsx': BANKS_AND_BARS,
  'python-list-categories.csv': { categories: { Cafe: 12, Bar: 12, Clothes: 12 } },
  'yelp-business.json': { used: 30, sizes: [10, 10, 10], skipped: { closed: 6 }, corner: CHICAGO },
  'fine-categories.csv': { options: { rollUp: true }, categories: ROLLED_UP, corner: CHICAGO },
  'osmium-export.geojson': OSM,
  'overpass.tsv': OSM,
  'gdal-other-tags.geojson': OSM,
  'geofabrik-pois.shp.zip': OSM,
  'geofabrik-whole-download.shp.zip': OSM,
  'osmnx.csv': OSM,
  'osmium-export-type-id.geojson': { used: 60, named: 0, sizes: [36, 24], sources: OSM.sources, corner: NEAR_MILAN },
  'locations-on-ways.osm.pbf': { used: 2, named: 0, sizes: [1, 1], sources: OSM.sources, corner: [9.1805, 45.4605] },
  'overture-geopandas.geojson': OVERTURE,
  'overture-basic-category.csv': OVERTURE,
  'overture-duckdb.csv': {
    used: 60,
    categories: { 'Shop & Service': 36, 'Nightlife Spot': 24 },
    sources: OVERTURE.sources,
    corner: NEAR_MILAN,
  },
  'own-shop-column.csv': { used: 3, sizes: [3], corner: [9.18, 45.45] },
  'own-amenity-column.csv': { used: 3, categories: { Pool: 1, Gym: 1, Bar: 1 }, corner: [9.18, 45.45] },
  'google-nearby.json': { categories: { cafe: 12, bar: 12, clothing_store: 12 } },
  'google-new.json': {},
  'esri.json': {},
  'socrata-api.json': { corner: CHICAGO },
  'apify-maps.json': {},
  'korean-cp949.csv': { options: { encoding: 'cp949' }, corner: SEOUL },
  'korean-cp949-refused.csv': { options: { encoding: 'euc-kr' }, corner: SEOUL },
  'cpg-cp936.zip': { ...BANKS_AND_BARS, categories: { 银行: 36, 酒吧: 24 } },
  'datum-athens-2100.zip': one([23.7275, 37.9838]),
  'datum-milan-3003.zip': one([9.19, 45.4642]),
  'axis-johannesburg-2053.zip': one([28.0473, -26.2041]),
  'epsg-7856.geojson': one([151.2093, -33.8688]),
  'deleted-records.zip': { named: 0, sizes: [36], corner: NEAR_MILAN },
  'with-dictionary.zip': { ...one(MILAN), says: 'not read: "data_dictionary.csv"' },
  'plain.gpkg': {},
  'plain.kml': {},
  'plain.kmz': {},
  'plain.fgb': {},
  'venues.ods': { used: 3, sizes: [3], corner: NEAR_MILAN },
  'two-cities.csv': { used: 55, sizes: [24, 24, 7], corner: null, says: 'groups of 30 and 25, about 480 km apart' },
};

test.each(Object.entries(CASES))('%s', async (name, expected: Record<string, never>) => {
  const { options = {}, used = 36, named = used, sizes = [12, 12, 12], sources = [], corner = MILAN } = expected;
  const found = await inspectFiles(filesOf(name), options);
  expect(found).toMatchObject({ problem: null, report: { used }, named });
  expect(found.sources.map((source) => source.name)).toEqual(sources);
  if (expected.categories)
    expect(Object.fromEntries(found.categories.map((category) => [category.name, category.count]))).toEqual(
      expected.categories,
    );
  else expect(found.categories.map(({ count }) => count)).toEqual(sizes);
  if (corner) expect(distance([found.box!.west, found.box!.south], corner, { units: 'meters' })).toBeLessThan(10);
  if (expected.skipped)
    expect(Object.fromEntries(found.report.skipped.map(({ reason, count }) => [reason, count]))).toEqual(
      expected.skipped,
    );
  if (expected.says) expect([...found.report.notes, ...found.report.warnings!].join()).toContain(expected.says);
  else expect(found.report.warnings).toEqual([]);
});

test('a history file is refused', () =>
  expect(importFiles(filesOf('history.osh'), {})).rejects.toThrow("OpenStreetMap's history"));

test('no case is left out', () =>
  expect(readdirSync(FOLDER).sort()).toEqual([...Object.keys(CASES), 'history.osh'].sort()));

test.each(['cp949', 'euc-kr'])('%s has all of the syllables that Windows has', async (encoding) => {
  const names = async (name: string) => (await importFiles(filesOf(name), { encoding })).dataset.venues.names;
  expect(await names('korean-cp949.csv')).toContain('똠방 20');
  expect(await names('korean-cp949-refused.csv')).toContain('네일샾 20');
});

test('fine categories get a note that names the flag', async () => {
  expect((await importFiles(filesOf('fine-categories.csv'), {})).report.notes).toEqual([
    expect.stringContaining('--roll-up'),
  ]);
});
