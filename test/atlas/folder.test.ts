import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { importFiles } from '../../src/app/importing/import-files.js';
import { summarizeDataset } from '../../src/app/summaries/summarize.js';
import { summaryGeoJson } from '../../src/app/summaries/summary-geojson.js';
import { toCsv } from '../support/cities.js';
import { runCli, startCli } from '../support/cli.js';
import { country, countryFile } from '../support/country.js';
import { describeWith, realData } from '../support/requirements.js';
import { scratchFile, scratchFolder } from '../support/scratch.js';

const TOWNS = country([
  ['London', -0.2, 51.45, 3000],
  ['New York', -74.05, 40.7, 2500],
  ['../Taveuni', 179.95, -16.9, 2000],
]);
const FARM = {
  id: 'farm',
  name: '=Farm, "shop"',
  latitude: 53,
  longitude: -2,
  category: 'Food',
  checkins: 1,
  city: '',
};
// The towns' rows are mixed, as they are in a file that is sorted by name.
const VENUES = [...TOWNS, FARM, TOWNS[0]].sort((a, b) => a.name.localeCompare(b.name));

const readJson = (...path: string[]) => JSON.parse(readFileSync(join(...path), 'utf8'));
const townsIn = (folder: string) => readJson(folder, 'index.geojson').features.map(({ properties }) => properties);

async function split(paths: string[], ...flags: string[]) {
  const folder = join(scratchFolder(), 'new', 'atlas');
  const again = (...more: string[]) => runCli(['summarize', ...paths, '--out', folder, ...flags, ...more]);
  return { folder, again, ...(await again()) };
}

/** The GeoJSON of a plain summary. */
async function alone(path: string, options: object) {
  const { dataset } = await importFiles([{ path, name: 'country.csv' }], options);
  const summary = await summarizeDataset(dataset, {});
  const { features } = summaryGeoJson(summary, summary.clusters, dataset.venues.taxonomy, []);
  return withoutIds(JSON.parse(JSON.stringify(features)));
}
const withoutIds = (features) => features.map(({ id, ...feature }) => feature);

const square = (name: string, west: number, south: number, east: number, north: number) => ({
  type: 'Feature',
  properties: { code: west, label: name },
  geometry: {
    type: 'Polygon',
    coordinates: [
      [
        [west, south],
        [east, south],
        [east, north],
        [west, north],
        [west, south],
      ],
    ],
  },
});
const polygonFile = (...features: object[]) =>
  scratchFile('towns.geojson', JSON.stringify({ type: 'FeatureCollection', features }));

describe('--split auto', () => {
  test('gives each town the districts that it has alone, accounts for every row, and redoes only what has changed', async () => {
    const path = countryFile(VENUES);
    const { folder, again, status, stdout, stderr } = await split([path], '--split', 'auto');
    expect(status, stderr).toBe(0);
    expect(stderr).toContain('Left out: 1 that lie in no town');
    expect(stderr).toContain('Left out: 1 that repeat a venue');
    expect(stderr).toContain('Writing towns: 3 of 3');
    expect(stdout).toContain('Atlas of 3 towns: 27 clusters from 8580 venues\n');
    expect(townsIn(folder)).toMatchObject([
      {
        slug: 'london',
        name: 'London',
        nameSource: 'address',
        file: 'london.geojson',
        venueCount: 3360,
        clusterCount: 9,
      },
      { slug: 'new-york', venueCount: 2860 },
      { slug: 'taveuni', file: 'taveuni.geojson', venueCount: 2360 },
    ]);
    const line = VENUES.indexOf(FARM) + 2;
    expect(readFileSync(join(folder, 'no-town.csv'), 'utf8').split('\r\n')[1]).toBe(
      `farm,"'=Farm, ""shop""",53,-2,Food,,country.csv,${line}`,
    );
    for (const { name, file } of townsIn(folder)) {
      const own = countryFile(VENUES.filter(({ city }) => city === name));
      expect(withoutIds(readJson(folder, file).features)).toEqual(await alone(own, {}));
    }

    const inodes = () => ['london', 'new-york', 'taveuni'].map((slug) => statSync(join(folder, `${slug}.geojson`)).ino);
    const whole = readFileSync(join(folder, 'new-york.geojson'), 'utf8');
    writeFileSync(join(folder, 'new-york.geojson'), whole.slice(0, 100));
    writeFileSync(path, toCsv(VENUES.map((venue) => (venue.id === '2-v7' ? { ...venue, name: 'New' } : venue))));
    const before = inodes();
    expect((await again()).stdout).toContain('8580 venues (1 done before)');
    expect(inodes().map((inode, i) => inode === before[i])).toEqual([true, false, false]);
    expect(readFileSync(join(folder, 'new-york.geojson'), 'utf8')).toBe(whole);
    expect((await again('--shape', 'hull')).stdout).not.toContain('done before');
  });

  test('after kill -9 it goes on, does no town twice, and removes what the killed run left', async () => {
    const path = countryFile(country(Array.from({ length: 12 }, (_, i) => [`Town ${i}`, i, 10, 1600 - 10 * i])));
    const [folder, env] = [scratchFolder(), { TMPDIR: scratchFolder() }];
    const command = ['summarize', path, '--split', 'auto', '--out', folder, '--threads', '1'];
    const first = startCli(command, env);
    await first.waitFor(/towns: 2 of 12/);
    await first.stop('SIGKILL');
    expect(readdirSync(env.TMPDIR)).toHaveLength(1);
    expect(existsSync(join(folder, 'index.geojson'))).toBe(false);

    // The largest town goes first.
    const written = statSync(join(folder, 'town-0.geojson')).mtimeMs;
    expect((await runCli(command, env)).stdout).toMatch(/Atlas of 12 towns: .* \(([2-9]|1[01]) done before\)/);
    expect(statSync(join(folder, 'town-0.geojson')).mtimeMs).toBe(written);
    expect(readdirSync(env.TMPDIR)).toEqual([]);
  });

  test('a town that fails stops no other, and is tried again', async () => {
    const folder = scratchFolder();
    mkdirSync(join(folder, 'london.geojson'));
    const command = ['summarize', countryFile(TOWNS), '--split', 'auto', '--out', folder];
    const { status, stderr } = await runCli(command);
    expect(status).toBe(1);
    expect(stderr).toMatch(
      /error: London: Cannot write .*london.geojson: it is a folder[^]*1 of 3 towns failed: london/,
    );
    expect(townsIn(folder).map(({ file, error }) => file ?? error)).toEqual([
      expect.stringContaining('it is a folder'),
      'new-york.geojson',
      'taveuni.geojson',
    ]);
    rmSync(join(folder, 'london.geojson'), { recursive: true });
    expect(await runCli(command)).toMatchObject({ status: 0, stdout: expect.stringContaining('(2 done before)') });
  });
});

test('--split FILE gives each polygon what --boundary would, also where they overlap or cross the antimeridian', async () => {
  const polygons = [
    square('Greater London', -0.3, 51.4, 0, 51.6),
    square('Fiji', 179.9, -17, -179.9, -16.7),
    square('West End', -0.3, 51.4, -0.14, 51.6),
    square('Farmland', -2.1, 52.9, -1.9, 53.1),
    square('Atlantis', -30, 30, -29, 31),
  ];
  const path = countryFile([...TOWNS, FARM]);
  const { folder, stderr } = await split([path], '--split', polygonFile(...polygons), '--min-venues', '2');
  const westEnd = TOWNS.filter(({ city, longitude }) => city === 'London' && longitude < -0.14);
  expect(townsIn(folder).map(({ name, venueCount }) => [name, venueCount])).toEqual([
    ['Greater London', 3360],
    ['Fiji', 2360],
    ['West End', westEnd.length],
  ]);
  expect(stderr).toContain('Left out: 2861 that lie in no town');
  expect(stderr).toContain('too few venues for a town: 2, such as "Farmland", "Atlantis"');
  const boundary = { type: 'MultiPolygon', coordinates: [polygons[2].geometry.coordinates] };
  expect(withoutIds(readJson(folder, 'west-end.geojson').features)).toEqual(await alone(path, { boundary }));
});

test.each([
  ['--split auto --out map.png', 2, '--out names one folder'],
  ['--split auto --no-worker', 2, 'DATABASE_URL'],
  ['--split auto --min-venues 0', 2, 'at least 1, not 0'],
  ['--min-venues 5', 2, '--min-venues needs --split'],
  ['--split auto --out a --min-venues 9000', 1, 'no built-up area has 9000 venues'],
  ['--split auto --out a --strict', 1, '1 skipped, in no town'],
])('refuses %s', async (flags, status, message) => {
  const result = await runCli(['summarize', countryFile(VENUES), ...flags.split(' ')]);
  expect(result).toMatchObject({ status, stderr: expect.stringContaining(message) });
});

test.each([
  ['far-apart groups', TOWNS, 'groups of 3,360 and 2,860, about 5,600 km apart'],
  ['a chain of towns', country(Array.from({ length: 8 }, (_, i) => ['', 0.45 * i, 0, 10])), 'spread over 360 km'],
])('without --split, %s get a warning that suggests it', async (_, venues, words) => {
  const { report } = await importFiles([{ path: countryFile(venues), name: 'country.csv' }], {});
  expect(report.warnings).toEqual([expect.stringMatching(new RegExp(`${words}.*--split auto`))]);
});

describeWith(realData, 'real files', () => {
  test('fall into the towns that are there', async () => {
    const files = [
      'open/helsinki.osm.pbf',
      'open/osm-vancouver.json.gz',
      'open/overpass-veggie.json',
      'foursquare-2014/turin.csv',
    ];
    const { folder } = await split(files.map(realData.path), '--split', 'auto');
    expect(townsIn(folder).map(({ name }) => name)).toEqual(
      expect.arrayContaining(['Turin', 'Vancouver', 'Helsinki', 'Abbotsford', 'Langley', 'Leipzig', 'Halle (Saale)']),
    );
    expect(townsIn(folder).length).toBeLessThan(10);
    const turin = realData.path(files[3]);
    expect(readJson(folder, 'turin.geojson').features.map(({ geometry }) => geometry)).toEqual(
      (await alone(turin, {})).map(({ geometry }) => geometry),
    );
    const helsinki = withoutIds(readJson(folder, 'helsinki.geojson').features);
    expect(helsinki.map(({ properties }) => properties.nameSource)).toContain('osm-street');
    const namesOf = (features) => features.map(({ properties }) => properties.name);
    expect(namesOf(helsinki)).toEqual(namesOf(await alone(realData.path(files[0]), {})));
  });
});
