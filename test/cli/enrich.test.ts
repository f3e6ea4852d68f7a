import { readFileSync } from 'node:fs';
import { booleanPointInPolygon, distance, toMercator } from '@turf/turf';
import { parse } from 'csv-parse/sync';
import { parquetWriteBuffer } from 'hyparquet-writer';
import { beforeAll, expect, test } from 'vitest';
import { enrich } from '../../src/app/enriching/enrich.js';
import { readPointTable } from '../../src/app/enriching/read-point-table.js';
import { summaryNamed } from '../../src/app/summaries/stored-summary.js';
import { toCsv, town } from '../support/cities.js';
import { runCli } from '../support/cli.js';
import { useAnyDatabase } from '../support/databases.js';
import { scratchFile } from '../support/scratch.js';
import { useSite } from '../support/site.js';
import { twoLevelTown } from '../support/two-level-town.js';

const env = useAnyDatabase();
const site = useSite(env, { worker: false });
const venues = twoLevelTown({ background: 600 });
const islands = town({ west: 179.95, south: -17, background: 300 });
let summary;
beforeAll(async () => {
  ({ summary } = await site.store('town', venues));
  await site.store('fiji', islands);
});

const xy = ({ longitude, latitude }) => [Number(longitude), Number(latitude)];
const around = (point, radius, all = venues) =>
  all.filter((venue) => distance(xy(venue), xy(point), { units: 'meters' }) <= radius);

async function enriched(
  name: string,
  content: string | Uint8Array,
  { region = 'town', reading = {}, ...options } = {},
) {
  const { orm } = site.database;
  const table = await readPointTable([{ path: scratchFile(name, content), name }], reading);
  const { text } = await enrich(orm, table, await summaryNamed(orm, region), {
    radius: 500,
    level: 1,
    prefix: '',
    progress: () => undefined,
    ...options,
  });
  let csv = '';
  for await (const piece of text) csv += piece;
  return csv;
}
const records = (csv: string) => parse(csv, { columns: true });

test('the command labels every row, in order, and says which it could not', async () => {
  const listings = [...venues.slice(-360).filter((_, i) => i % 20 === 0), ...venues.slice(0, 10)].map(
    ({ longitude, latitude }, i) => ({ ref: `00${i}`, latitude, longitude }),
  );
  const strays = [
    { ref: 'none', latitude: '', longitude: '' },
    { ref: 'far', latitude: 10, longitude: 10 },
  ];
  const [input, out] = [scratchFile('listings.csv', toCsv([...listings, ...strays])), scratchFile('labelled.csv', '')];
  const { status, stdout, stderr } = await runCli(['enrich', input, '--region', 'Town', '--out', out], env);
  const rows = records(readFileSync(out, 'utf8'));

  const districts = listings.map(
    (row) =>
      summary.clusters
        .filter(({ outline }) => booleanPointInPolygon(xy(row), outline))
        .sort((a, b) => b.lift - a.lift)[0],
  );
  expect([status, stdout]).toEqual([
    0,
    `Wrote ${out}: 30 rows, ${districts.filter(Boolean).length} of them in a district\n`,
  ]);
  expect(stderr).toContain('warning: 1 of the rows are kept without labels (no position): line 30');
  expect(stderr).toContain('warning: 1 of the rows lie outside "town", and have no labels.');
  const foodShare = venues.filter(({ category }) => category === 'Food').length / venues.length;
  listings.forEach((listing, i) => {
    const near = around(listing, 500);
    const food = near.filter(({ category }) => category === 'Food').length;
    expect(rows[i]).toMatchObject({
      ref: listing.ref,
      district: districts[i]?.name ?? '',
      venues_nearby: `${near.length}`,
      count_food: `${food}`,
    });
    expect(Number(rows[i].lift_food)).toBeCloseTo(food / near.length / foodShare, 4);
  });
  expect(rows.slice(-2)).toMatchObject(strays.map(({ ref }) => ({ ref, district: '', venues_nearby: '' })));
});

test('its own columns stay as they are, whatever they hold', async () => {
  const own = [
    ['', 'lat', 'lon', 'note', 'note', 'District', 'closed', ''],
    ['1', '45.0500', '9.050', '=1+1', 'a, "b"\nc', ' NULL ', 'true', 'unnamed'],
    ['1', '45.0500', '9.050', '', '007', 'N/A', 'true', ''],
  ];
  const csv = own
    .map((row) => row.map((cell) => (cell.includes('"') ? `"${cell.replaceAll('"', '""')}"` : cell)).join(','))
    .join('\n');
  const rows = parse(await enriched('own.csv', csv));
  expect(rows.map((row) => row.slice(0, 8))).toEqual(own);
  expect(rows[0].slice(8, 10)).toEqual(['gs_district', 'gs_district_label']);
});

test('agrees with `profile` at level 2, and across the antimeridian', async () => {
  const [row] = records(await enriched('one.csv', 'lat,lon\n45.05,9.05\n', { level: 2, radius: 1200 }));
  const { profile } = await site.query(
    '{ profile(filter: { near: { point: { longitude: 9.05, latitude: 45.05 }, radius: 1200 } }) { mix(level: 2) { lift category { slug } } } }',
  );
  expect(profile.mix).toHaveLength(7);
  for (const { lift, category } of profile.mix)
    expect(Number(row[`lift_${category.slug.replaceAll('-', '_')}`])).toBeCloseTo(lift, 4);

  const [island] = records(await enriched('fiji.csv', 'latitude,longitude\n-16.95,-179.999\n', { region: 'fiji' }));
  expect(island).toMatchObject({ district_label: 'Food', venues_nearby: `${around(island, 500, islands).length}` });
});

test('reads GeoJSON, Parquet and projected coordinates', async () => {
  const labels = { venues_nearby: `${around({ longitude: 9.05, latitude: 45.05 }, 500).length}` };
  const feature = (id, properties) => ({
    type: 'Feature',
    id,
    properties,
    geometry: { type: 'Point', coordinates: [9.05, 45.05] },
  });
  const features = [feature('a', { rooms: 3 }), feature('b', { tags: ['x'], rooms: null })];
  expect(records(await enriched('a.geojson', JSON.stringify({ type: 'FeatureCollection', features })))).toMatchObject([
    { id: 'a', rooms: '3', tags: '', point_longitude: '9.05', ...labels },
    { id: 'b', rooms: '', tags: '["x"]', point_latitude: '45.05', ...labels },
  ]);

  // One row to a group: an import stops reading the columns that it has no use for.
  const columnData = [
    { name: 'lat', data: Array(2).fill(45.05) },
    { name: 'lon', data: Array(2).fill(9.05) },
    { name: 'big', data: [1n, 2n ** 62n + 1n] },
  ];
  const parquet = new Uint8Array(parquetWriteBuffer({ columnData, rowGroupSize: 1 }));
  expect(records(await enriched('a.parquet', parquet))[1]).toMatchObject({ big: '4611686018427387905', ...labels });

  const [x, y] = toMercator([9.05, 45.05]);
  expect(records(await enriched('a.csv', `x;y\n${x};${y}\n`, { reading: { crs: 'EPSG:3857' } }))).toMatchObject([
    { x: `${x}`, ...labels },
  ]);
});

test.each([
  ['lat,lon,a\n45.05,9.05,x\n45.05,9.05\n', /would be lost.*wrong number of fields: bad.csv line 3/],
  ['lat,lon\n', /bad.csv has no rows/],
  ['<osm><node id="1" lat="45" lon="9"><tag k="amenity" v="cafe"/></node></osm>', /no rows of a table/],
])('%j is refused, and no row is dropped in silence', async (content, message) => {
  await expect(enriched('bad.csv', content)).rejects.toThrow(message);
});
