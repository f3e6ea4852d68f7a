import { readdirSync } from 'node:fs';
import { resolve } from 'node:path';
import { expect, test } from 'vitest';
import { runCli } from '../support/cli.js';
import { scratchFile, scratchFolder } from '../support/scratch.js';

const fileOf = (name: string) => resolve('test/fixtures/cases/venues', name);

test('inspect shows the columns, categories and venues, and opens no database', async () => {
  const folder = scratchFolder();
  const { status, stdout } = await runCli(['inspect', fileOf('coursera-venues.csv')], { GEOSUMMLY_DATA_DIR: folder });
  expect([status, readdirSync(folder)]).toEqual([0, []]);
  expect(stdout).toMatch(/--latitude-column +Venue Latitude +Neighborhood Latitude\n/);
  expect(stdout).toContain('48 rows: 36 venues, of which 36 have a name');
  expect(stdout).toMatch(/\nCafe +12\n[^]*\nVenue 01 +Cafe +41.88000 +-87.64000\n/);
});

test('as JSON it counts categories at the chosen level', async () => {
  const { stdout } = await runCli([
    'inspect',
    '--json',
    '--level',
    '2',
    '--roll-up',
    '--name-column',
    'none',
    fileOf('safegraph.csv'),
  ]);
  expect(JSON.parse(stdout)).toMatchObject({
    rows: 36,
    used: 30,
    skipped: 6,
    named: 0,
    columns: { id: 'placekey', category: 'top_category', subcategory: 'sub_category', closed: 'closed_on' },
    categories: { Café: 10, Bar: 10, Fashion: 10 },
    box: { west: -87.64, south: 41.88, east: -87.632, north: 41.885 },
    sources: [],
  });
});

test('a file that cannot be imported fails', async () => {
  expect(await runCli(['inspect', '--json', scratchFile('a.csv', 'a,b\np,q\n')])).toMatchObject({
    status: 1,
    stdout: '',
    stderr: expect.stringContaining('The columns are "a", "b".'),
  });
});

test("an import says which columns it took, and OpenStreetMap's benches are no warning", async () => {
  const { stderr } = await runCli(['summarize', fileOf('osmium-export.geojson'), '--out', '-']);
  expect(stderr.split('\n').slice(0, 3)).toEqual([
    'Reading osmium-export.geojson as GeoJSON: name "name", category "amenity, shop", position from the geometry',
    'Read 56 rows: 36 used, 20 skipped',
    'Left out: 20 that are not venues, such as benches, roads and trees',
  ]);
});

test('the built command has the library and the data of every format', async () => {
  const names = ['plain.gpkg', 'plain.kmz', 'plain.fgb', 'datum-milan-3003.zip', 'latlon-one-column.csv'];
  const bzip2 = scratchFile(
    'a',
    Buffer.from('QlpoOTFBWSZTWdz3yt0AAAdZgAAQAAUnYCAFhAAgADEAAAoGj09SepSTBdwWD0Zen8XckU4UJDc98rdA', 'base64'),
  );
  const { stdout, stderr } = await runCli([
    'inspect',
    '--json',
    '--keep-duplicates',
    '--encoding',
    'cp850',
    bzip2,
    ...names.map(fileOf),
  ]);
  expect([stderr, JSON.parse(stdout).used]).toEqual(['', 1 + 3 * 36 + 1 + 3]);
});
