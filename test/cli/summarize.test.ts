import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { toCsv, town } from '../support/cities.js';
import { runCli } from '../support/cli.js';
import { scratchFile, scratchFolder } from '../support/scratch.js';

const townFile = scratchFile('town.csv', toCsv(town()));
const HEADER = 'id,name,latitude,longitude,category\n';

async function summarize(...args: string[]) {
  const { status, stdout, stderr } = await runCli(['summarize', ...args, '--out', '-']);
  expect(status, stderr).toBe(0);
  return { ...JSON.parse(stdout), stderr };
}

test('--out writes GeoJSON and opens no database', async () => {
  const [out, dataDir] = [join(scratchFolder(), 'town.geojson'), scratchFolder()];
  const { status, stdout } = await runCli(['summarize', townFile, '--out', out], { GEOSUMMLY_DATA_DIR: dataDir });
  expect(status).toBe(0);
  expect(stdout).toMatch(/clusters from 1860 venues/);
  expect(readdirSync(dataDir)).toEqual([]);

  const { summary, features } = JSON.parse(readFileSync(out, 'utf8'));
  expect(summary).toMatchObject({ venueCount: 1860, skippedCount: 0, clusterCount: features.length });
  expect(features[0].geometry.type).toBe('Polygon');
  expect(Object.keys(features[0].properties)).toEqual(
    expect.arrayContaining(['categories', 'cells', 'venueCount', 'surface', 'density', 'heterogeneity', 'sse']),
  );
});

test('ids follow the venues and the parameters, not the name of the file', async () => {
  const copy = scratchFile('other.csv', readFileSync(townFile));
  const [first, same, other] = await Promise.all([
    summarize(townFile),
    summarize(copy),
    summarize(townFile, '--grid', '30'),
  ]);
  expect(same.features).toEqual(first.features);
  expect(other.summary.id).not.toBe(first.summary.id);
});

test('--cell-size gives cells of about that size', async () => {
  const { summary } = await summarize(townFile, '--bbox', '9,45,9.1,45.1', '--cell-size', '500');
  expect(summary.parameters).toMatchObject({ columns: 16, rows: 22 });
});

test('a town on the antimeridian has the same clusters as anywhere else', async () => {
  const moved = scratchFile('moved.csv', toCsv(town({ west: 179.95 })));
  const here = await summarize(townFile, '--bbox', '9,45,9.1,45.1', '--grid', '21');
  const there = await summarize(moved, '--bbox', '179.95,45,-179.95,45.1', '--grid', '21');
  expect(here.features.length).toBeGreaterThan(0);
  expect(there.features.map((f) => f.properties.cells)).toEqual(here.features.map((f) => f.properties.cells));
  for (const { geometry } of there.features) {
    const longitudes = geometry.coordinates[0].map(([x]) => x);
    expect(Math.max(...longitudes) - Math.min(...longitudes)).toBeLessThan(0.1);
    expect(Math.abs(Math.min(...longitudes))).toBeLessThanOrEqual(180);
  }
});

test('skipped rows are reported with their lines, and --strict refuses them', async () => {
  const file = scratchFile(
    'dirty.csv',
    `${toCsv(town())}x,"Two\nlines",abc,9,Food,1\nv1,Again,45.05,9.05,Food,1\ny,Far,10,10,Food,1\n`,
  );
  const { summary, stderr } = await summarize(file);
  expect(summary).toMatchObject({ venueCount: 1860, skippedCount: 3 });
  expect(stderr).toContain(`latitude is not a number: ${file} line 1862 ("abc")`);
  expect(stderr).toContain(`repeated id: ${file} line 1864 (v1)`);
  expect(stderr).toContain(`far from all other venues: ${file} line 1865`);
  expect(await runCli(['summarize', file, '--strict', '--out', '-'])).toMatchObject({ status: 1, stdout: '' });
});

describe('bad input gets a message and no stack trace', () => {
  test.each([
    ['a missing file', ['nowhere.csv'], 1, /nowhere\.csv: there is no such file/],
    ['an empty file', [scratchFile('empty.csv', '')], 1, /empty\.csv: the file is empty/],
    ['a header alone', [scratchFile('head.csv', HEADER)], 1, /head\.csv: no venue could be read/],
    ['no position columns', [scratchFile('a.csv', 'id,name\n1,x\n')], 1, /a\.csv line 1: .*latitude/],
    ['only bad rows', [scratchFile('a.csv', `${HEADER}1,x,95,200,Food\n`)], 1, /out of range: .*a\.csv line 2/],
    [
      'an open quote',
      [scratchFile('a.csv', `${HEADER}1,x,45,9,Food\n2,"y,45,9,Food\n`)],
      1,
      /a\.csv line 3: a quotation mark/,
    ],
    [
      'no venue in the box',
      [townFile, '--bbox', '45,9,45.1,9.1'],
      1,
      /town\.csv: no venue lies in the box.*look swapped/,
    ],
    ['a one-cell grid', [townFile, '--grid', '1'], 2, /one cell/],
    ['cells as large as the box', [townFile, '--cell-size', '50000'], 2, /one cell/],
    ['a grid too large', [townFile, '--grid', '100000'], 2, /too large for memory/],
    ['south above north', [townFile, '--bbox', '9,46,10,45'], 2, /backwards/],
    ['west beyond east', [townFile, '--bbox', '10,45,9,46'], 2, /backwards/],
    ['two grids', [townFile, '--grid', '5', '--cell-size', '100'], 2, /cannot be used with/],
    ['an unknown method', [townFile, '--method', 'kmeans'], 2, /geosubclu/],
    ['a folder that is not there', [townFile, '--out', 'no/such.geojson'], 1, /Cannot write no\/such\.geojson/],
  ])('%s', async (_, args, status, message) => {
    const dataDir = scratchFolder();
    const result = await runCli(['summarize', ...args], { GEOSUMMLY_DATA_DIR: dataDir });
    expect(result.stderr).toMatch(message);
    expect(result.stderr).not.toMatch(/^\s+at /m);
    expect(result.status).toBe(status);
    expect(readdirSync(dataDir)).toEqual([]);
  });
});
