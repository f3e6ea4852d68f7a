import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { describe, expect, test } from 'vitest';
import { town, toCsv } from '../support/cities.js';
import { runCli } from '../support/cli.js';
import { newDatabase, useAnyDatabase } from '../support/databases.js';
import { commuter, fixesCsv, SPOTS } from '../support/people.js';
import { postgresServer } from '../support/requirements.js';
import { scratchFile, scratchFolder } from '../support/scratch.js';
import { standIn } from '../support/stand-in.js';
import { askedPoint, providerReply, providerSettings } from '../support/trace-providers.js';

const { fixes } = commuter({ days: 3 });
const alone = () => scratchFile('ada.csv', fixesCsv({ ada: fixes }));
const rowsOf = (text: string) => parse<Record<string, string>>(text, { columns: true });

test('prints places and days and writes GeoJSON, without a database', async () => {
  const [dataDir, out] = ['data', 'places.geojson'].map((name) => join(scratchFolder(), name));
  const file = scratchFile('ada.csv', `${fixesCsv({ ada: fixes })}ada,45,9,\n`);
  const { status, stdout, stderr } = await runCli(['trace', file, '--out', out], { GEOSUMMLY_DATA_DIR: dataDir });
  expect(status).toBe(0);
  expect(stdout).toMatch(/^1 +home +45\.016\d+ +9\.016\d+ +4 /m);
  expect(stdout).toMatch(/^2024-01-09 +13\.7 +8\.0 +1\.5 +18\.\d +3$/m);
  expect(stderr).toContain('1 skipped, no time');
  const { features } = JSON.parse(readFileSync(out, 'utf8'));
  expect(features.map(({ properties }) => properties.kind)).toEqual(['home', 'work', 'other']);
  expect(features[1].geometry).toEqual({
    type: 'Point',
    coordinates: SPOTS.work.map((value) => expect.closeTo(value, 4)),
  });
  expect(existsSync(dataDir)).toBe(false);
});

test('writes CSV for several people, in which names stay text', async () => {
  const file = scratchFile('two.csv', fixesCsv({ '=1+1': fixes, bob: fixes }));
  const rows = rowsOf((await runCli(['trace', file, '--out', '-', '--table', 'visits'])).stdout);
  expect(new Set(rows.map(({ person }) => person))).toEqual(new Set(["'=1+1", 'bob']));
  expect(rows[1]).toMatchObject({
    kind: 'work',
    timeIn: '2024-01-08T09:01:00+01:00',
    timeOut: '2024-01-08T17:00:00+01:00',
  });
});

test('refuses wrong usage with status 2', async () => {
  const file = alone();
  const runs = await Promise.all(
    [
      ['--time-zone', 'Mars/Olympus'],
      ['--out', file],
    ].map((more) => runCli(['trace', file, ...more])),
  );
  expect(runs).toMatchObject([
    { status: 2, stderr: expect.stringContaining('There is no time zone "Mars/Olympus"') },
    { status: 2, stderr: expect.stringContaining('would overwrite') },
  ]);
});

test('asks providers about neither home nor work, and writes only ids of what they say', async () => {
  const { url, requests } = await standIn(providerReply);
  const out = join(scratchFolder(), 'places.geojson');
  const { stdout } = await runCli(
    ['trace', alone(), '--nearby', 'yelp', '--weather', '--out', out],
    providerSettings(url),
  );
  expect(requests.map(askedPoint)).toEqual([SPOTS.gym.map((value) => expect.closeTo(value, 4)), [9.1, 45.1]]);
  expect(stdout).toMatch(/^3 +Secret Café +Food > Café +11$/m);
  const written = readFileSync(out, 'utf8');
  expect(written).toContain('"nearbyIds":"cafe-1;bar-1"');
  expect(written).not.toContain('Secret');
  expect(JSON.parse(written).days.map((day) => [day.temperatureMean, day.humidityMean])).toEqual([
    [null, null],
    [11.5, null],
    [null, null],
  ]);
});

test('credits Google Maps, says what a search costs, and sends none that the budget cannot finish', async () => {
  const { url, requests } = await standIn(providerReply);
  const out = join(scratchFolder(), 'places.csv');
  const args = ['trace', alone(), '--nearby', 'google', '--include-home-and-work', '--out', out];
  expect(await runCli([...args, '--max-requests', '2'], providerSettings(url))).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('these places need 3. The limit is 2'),
  });
  expect(requests).toEqual([]);
  const { stdout, stderr } = await runCli(args, providerSettings(url));
  expect(stderr).toContain('Google Places charges for each request, and these places need 3.');
  expect(stdout).toContain('\nSource: Google Maps\n');
  expect(rowsOf(readFileSync(out, 'utf8')).map((row) => row.nearbySource)).toEqual(Array(3).fill('Google Maps'));
});

test('keeps its results when a provider fails', async () => {
  const { url } = await standIn((request, number) =>
    number === 1 ? providerReply(request) : { status: 400, body: { reason: 'No' } },
  );
  const args = ['trace', alone(), '--weather', '--include-home-and-work', '--out', '-', '--table', 'days'];
  const { status, stdout } = await runCli(args, providerSettings(url));
  expect([status, ...rowsOf(stdout).map((row) => row.precipitationSum)]).toEqual([1, '12', '', '']);
});

test('shows the weather of a ZIP code', async () => {
  const { url, requests } = await standIn(providerReply);
  const { stdout } = await runCli(
    ['trace', 'weather', '2024-01-09', '--zip', '10001', '--hourly'],
    providerSettings(url),
  );
  expect(requests.map(askedPoint)).toEqual([[-74, 40.8]]);
  expect(stdout).toMatch(/^2024-01-09T00:00:00-05:00 +5\.0 +2\.0 +missing +50\.0 +0\.5$/m);
});

describe('with a database', () => {
  const env = useAnyDatabase();

  test('adds context, stores, backs up and deletes', async ({ onTestFinished }) => {
    await runCli(['summarize', scratchFile('town.csv', toCsv(town()))], env);
    const { stdout, stderr } = await runCli(['trace', alone(), '--region', 'town', '--store'], env);
    expect(stdout).toMatch(/^3 +Food +Venue \d+ \(.+, \d+ m\)$/m);
    expect(stdout).toMatch(/^Food +\d+\.\d +3$/m);
    const [, id] = /Stored the trace (\S+)/.exec(stderr)!;

    const backup = join(scratchFolder(), 'backup');
    const copy = await newDatabase(postgresServer.present ? 'server' : 'embedded');
    onTestFinished(copy.drop);
    expect((await runCli(['backup', backup], env)).status).toBe(0);
    expect((await runCli(['restore', backup], copy.env)).status).toBe(0);
    expect((await runCli(['trace', 'list'], copy.env)).stdout).toMatch(
      new RegExp(`${id} +ada.csv +ada +2024-01-07 +2024-01-10 +${fixes.length}`),
    );

    expect((await runCli(['trace', 'delete', id], env)).status).toBe(0);
    expect((await runCli(['trace', 'list'], env)).stdout).not.toContain(id);
  });
});
