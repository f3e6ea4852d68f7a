import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Parser } from 'n3';
import { describe, expect, test } from 'vitest';
import { javaNumber } from '../../src/stages/output-folder.js';
import { AUTHORS_GRIDS, town } from '../support/cities.js';
import { runCli } from '../support/cli.js';
import { useAnyDatabase } from '../support/databases.js';
import { FOURSQUARE_KEY, foursquareReply, overpassReply, threeCixtyReply } from '../support/providers.js';
import { describeWith, realData } from '../support/requirements.js';
import { scratchFile, scratchFolder } from '../support/scratch.js';
import { useSite } from '../support/site.js';
import { standIn } from '../support/stand-in.js';

const read = (...path) => readFileSync(join(...path), 'utf8');
const rows = (...path) =>
  read(...path)
    .trim()
    .split('\n')
    .map((line) => line.split(','));
const geoJsonIn = (folder) =>
  JSON.parse(
    read(
      folder,
      readdirSync(folder).find((name) => name.endsWith('.geojson')),
    ),
  );
const identity = ({ properties: { name, venues } }) =>
  `${name.slice(2, -1).split(',').sort()} ${venues.map(({ id }) => id).sort()}`;

/** Runs a stage that must succeed and leave no database, and returns its output folder. */
async function stage(args: string[], env = {}) {
  const [output, dataDir] = [join(scratchFolder(), 'out'), scratchFolder()];
  const { status, stderr } = await runCli([...args, '-output', output], { GEOSUMMLY_DATA_DIR: dataDir, ...env });
  expect(status, stderr).toBe(0);
  expect(readdirSync(dataDir)).toEqual([]);
  return output;
}

async function firstStages(venues, coord, side) {
  const matrices = await stage(['import', '-I', venues, '--coord', coord, `-gnum=${side}`]);
  const [density, normalized] = ['density', 'normalized'].map((kind) =>
    join(matrices, `${kind}-transformation-matrix.csv`),
  );
  const deltad = join(await stage(['discovery', '–input', density]), 'deltad-values.csv');
  const flags = (changes = {}) => [
    'clustering',
    ...Object.entries({ D: density, N: normalized, S: deltad, V: venues, L: coord, ...changes }).flatMap(
      ([flag, value]) => [`-${flag}`, value],
    ),
  ];
  return { matrices, density, normalized, deltad, flags, clustered: await stage(flags()) };
}

test('numbers are written as Java writes them', () => {
  expect([0, 3, 0.05, 0.00070711, 3e-4, 12345678, -2.5].map(javaNumber)).toEqual([
    '0.0',
    '3.0',
    '0.05',
    '7.0711E-4',
    '3.0E-4',
    '1.2345678E7',
    '-2.5',
  ]);
});

test('-H lists the commands, and a command its flags', async () => {
  expect((await runCli(['-H'])).stdout).toMatch(
    /sampling[^]*import[^]*discovery[^]*clustering[^]*evaluation[^]*optimization/,
  );
  expect((await runCli(['clustering', '-H'])).stdout).toContain('-V, -venues <file>');
});

test.each([
  ['import -O x', /-input, -coord are missing/],
  ['import -I a -O x -L 44,7,45,8', /backwards.*north,east,south,west/],
  ['import -I a -O x -L 45,8,44,7 -l other', /-ltype must be one of norm, notnorm, missing/],
  ['discovery -I a -O x -gnum 3', /no flag "-gnum"/],
  ['discovery -I -O x', /-input needs a value/],
  ['sampling -I a -L 45,8,44,7 -r 3 -O x', /-coord and -rnum cannot be used with -input/],
  ['evaluation -E validation -I a -V b -m 5 -O x', /-mnum cannot be used with -etype validation/],
  ['evaluation -E correctness -I a -O x', /-normalized is missing/],
])('%s is wrong usage', async (line, message) => {
  expect(await runCli(line.split(' '))).toMatchObject({ status: 2, stderr: expect.stringMatching(message) });
});

describe('from sampling to evaluation', () => {
  // South and west of zero, so that -coord starts with a dash.
  const COORD = '-34.9,-56.1,-35,-56.2';
  const venues = town({ west: -56.2, south: -35 });

  test('each stage reads what the one before wrote', async () => {
    const overpass = await standIn((request) => overpassReply(venues, request));
    const env = { GEOSUMMLY_OVERPASS_URL: overpass.url, GEOSUMMLY_OVERPASS_RATE: '1000' };
    const sampled = await stage(['sampling', '-coord', COORD, '-g', '25', '-s', 'osm'], env);
    const singles = join(sampled, 'singles-matrix.csv');
    expect(rows(singles)).toHaveLength(1861);
    expect(rows(sampled, 'singles-matrix-2nd.csv')[0]).toContain('Restaurant');
    expect(read(sampled, 'sampling.log')).toMatch(/Number of cells of the grid: 625\n[^]*1st level\): 4\n/);

    const { matrices, normalized, deltad, flags, clustered } = await firstStages(singles, COORD, 25);
    const [header, ...cells] = rows(matrices, 'frequency-transformation-matrix.csv');
    expect(header).toEqual([
      'Timestamps(ms)',
      'Latitude',
      'Longitude',
      'f(College & University)',
      'f(Food)',
      'f(Nightlife Spot)',
      'f(Shop & Service)',
    ]);
    expect([cells.length, cells.flatMap((row) => row.slice(3)).reduce((sum, count) => sum + Number(count), 0)]).toEqual(
      [625, 1860],
    );
    expect(rows(normalized)[1].slice(1, 3)).toEqual(['1.0', '0.0']);
    for (const [ltype, second] of [
      ['notnorm', '-34.902'],
      ['missing', '0'],
    ]) {
      const other = await stage(['import', '-I', singles, '-L', COORD, '-g', '25', '-l', ltype]);
      expect(rows(other, 'normalized-transformation-matrix.csv')[1][1]).toMatch(new RegExp(`^${second}`));
    }
    expect(
      rows(deltad)
        .map(([label]) => label)
        .slice(3, 5),
    ).toEqual(['deltad(Shop & Service)', 'deltad(College & University AND Food)']);

    const names = (folder) => geoJsonIn(folder).features.map(({ properties }) => properties.name);
    expect(names(clustered)).toContain('c(Food)');
    const typed = new Parser()
      .parse(read(clustered, 'summary.ttl'))
      .filter(({ object }) => object.value === 'https://w3id.org/geosummly#Cluster');
    expect(typed).toHaveLength(names(clustered).length);
    const edited = scratchFile('deltad.csv', read(deltad).replace(/^deltad\(Food\),.*$/m, 'deltad(Food),99'));
    expect(names(await stage(flags({ S: edited })))).toEqual(names(clustered).filter((name) => !name.includes('Food')));

    const log = join(clustered, 'clustering.log');
    const correctness = await stage(['evaluation', '-E', 'correctness', '-I', log, '-F', normalized, '-m', '3']);
    expect(read(correctness, 'SSEs.log')).toMatch(/^0,\S+\n1,\S+\n2,\S+\n\n\nEmpirical p-value/);
    expect(readdirSync(correctness)).toEqual(
      expect.arrayContaining([
        'SSE_distribution.R',
        'SSE_distribution.svg',
        'random-normalized-transformation-matrix-2.csv',
      ]),
    );
    const validation = await stage(['evaluation', '-E', 'validation', '-I', log, '-V', singles, '-f', '2']);
    expect(readdirSync(join(validation, 'fold_2'))).toHaveLength(6);
    expect(read(validation, 'jaccard_report.log')).toMatch(/fold_2\n {2}labels: [\d.]+\n {2}c\(/);

    const coarser = join(await stage(['import', '-I', singles, '-L', COORD]), 'normalized-transformation-matrix.csv');
    for (const [changes, message] of [
      [
        { N: coarser },
        /density-transformation-matrix\.csv and .*normalized-transformation-matrix\.csv do not belong together: they have 625 and 400 cells/,
      ],
      [{ L: '-34.9,-56.1,-35.05,-56.2' }, /singles-matrix\.csv do not belong together.*-coord/],
      [{ V: join(sampled, 'singles-matrix-2nd.csv') }, /do not belong together: only/],
      [{ D: normalized }, /expected columns such as density\(Food\)/],
      [{ S: scratchFile('bad.csv', 'deltad(Food),many\n') }, /bad\.csv line 1/],
    ]) {
      expect(await runCli([...flags(changes), '-O', 'x'])).toMatchObject({
        status: 1,
        stderr: expect.stringMatching(message),
      });
    }
  });

  test('sampling asks Foursquare for some cells only, once its terms are accepted', async () => {
    const foursquare = await standIn((request) => foursquareReply(venues, request));
    const env = { GEOSUMMLY_FOURSQUARE_URL: foursquare.url, GEOSUMMLY_FOURSQUARE_KEY: FOURSQUARE_KEY };
    const args = ['sampling', '-L', COORD, '-g', '10', '-r', '4', '-z', '1'];
    expect(await runCli([...args, '-O', 'x'], env)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('accept-terms'),
    });
    const sampled = await stage([...args, '-accept-terms'], env);
    expect(
      new Set(
        rows(sampled, 'singles-matrix.csv')
          .slice(1)
          .map((row) => String(row.slice(5, 7))),
      ).size,
    ).toBe(4);
  });

  test("sampling asks for a city's graph at 3cixty, and with -cache only once", async () => {
    const endpoint = await standIn((request) => threeCixtyReply(venues, request));
    const env = { GEOSUMMLY_3CIXTY_URL: endpoint.url, GEOSUMMLY_DATA_DIR: scratchFolder() };
    for (let run = 0; run < 2; run++)
      expect(
        rows(
          await stage(['sampling', '-s', '3cixty', '-c', 'milan', '-p', 'expedia', '-C'], env),
          'singles-matrix.csv',
        ),
      ).toHaveLength(1861);
    expect(endpoint.requests.map(({ url }) => url.searchParams.get('query'))).toEqual([
      expect.stringContaining('<http://3cixty.com/milan/expedia>'),
    ]);
  });
});

describeWith(realData, "on the authors' files", () => {
  const published = (name) => JSON.parse(read(realData.path(`published/${name}.geojson`)));
  const env = useAnyDatabase();
  const site = useSite(env);

  test('import, discovery and clustering give the 325 clusters of Milan, in the published layout', async () => {
    const coord = AUTHORS_GRIDS.milan.bbox.split(',').reverse().join();
    const { clustered } = await firstStages(realData.path('foursquare-2014/milan.csv'), coord, 100);
    const [ours, theirs] = [
      JSON.parse(read(clustered, 'clustering-output-eps0.014142135623730952.geojson')),
      published('milan'),
    ];
    expect(ours.features.map(identity).sort()).toEqual(theirs.features.map(identity).sort());
    expect(readdirSync(clustered)).toHaveLength(325 + 3);
    expect(ours.properties).toEqual({ ...theirs.properties, date: expect.any(String) });
    const byIdentity = new Map(ours.features.map((feature) => [identity(feature), feature]));
    for (const feature of theirs.features) {
      const { properties, geometry } = byIdentity.get(identity(feature));
      expect(Object.keys(properties)).toEqual(Object.keys(feature.properties));
      expect(properties.venues).toEqual(expect.arrayContaining(feature.properties.venues));
      expect(geometry.coordinates).toEqual(expect.arrayContaining(feature.geometry.coordinates));
      expect(Math.abs(properties.distance / feature.properties.distance - 1)).toBeLessThan(0.02);
    }
  });

  test("optimization keeps Heraklion's 14, or the densest", async () => {
    const input = ['optimization', '-I', realData.path('published/heraklion.geojson')];
    const pareto = await stage([...input, '-T', 'pareto']);
    expect(readdirSync(pareto).sort()).toEqual([
      'pareto-clustering-output-eps0.08838834764831845.geojson',
      'pareto.log',
    ]);
    expect(geoJsonIn(pareto).features.map(identity).sort()).toEqual(
      published('heraklion-pareto').features.map(identity).sort(),
    );
    const densities = ({ features }) => features.map(({ properties }) => properties.density);
    const linear = geoJsonIn(await stage([...input, '-T', 'linear', '-t', '3', '-w', '0,1,0']));
    expect(densities(linear)).toEqual(
      densities(published('heraklion'))
        .sort((a, b) => b - a)
        .slice(0, 3),
    );
  });

  test('sampling takes a saved 3cixty reply, or a GeoJSON grid', async () => {
    expect(
      rows(await stage(['sampling', '-I', realData.path('open/3cixty-expedia_milan.cixtyjson')]), 'singles-matrix.csv')
        .length,
    ).toBeGreaterThan(200);
    const overpass = await standIn((request) => overpassReply(town({ west: 25.08, south: 35.26 }), request));
    const env = { GEOSUMMLY_OVERPASS_URL: overpass.url, GEOSUMMLY_OVERPASS_RATE: '1000' };
    const sampled = await stage(
      ['sampling', '-I', realData.path('boundaries/heraklion-grid.geojson'), '-s', 'osm'],
      env,
    );
    expect(read(sampled, 'sampling.log')).toContain('Number of cells of the grid: 256');
    expect(
      new Set(
        rows(sampled, 'singles-matrix.csv')
          .slice(1)
          .map((row) => row[6].slice(0, 7)),
      ).size,
    ).toBe(16);
  });

  test.each([
    ['milan', 10_000],
    ['heraklion', 256],
  ])('the published %s is loaded and served', async (slug, cellCount) => {
    expect((await runCli(['load', realData.path(`published/${slug}.geojson`)], env)).status).toBe(0);
    const { region } = await site.query(
      `{ region(slug: "${slug}") { summary { cellCount } clusters(first: 400) { nodes { label sse venues(first: 200) { nodes { id } } } } } }`,
    );
    expect(region.summary.cellCount).toBe(cellCount);
    const served = region.clusters.nodes.map(({ label, sse, venues }) => [
      identity({ properties: { name: `c(${label.replaceAll(', ', ',')})`, venues: venues.nodes } }),
      sse,
    ]);
    expect(served).toEqual(published(slug).features.map((feature) => [identity(feature), feature.properties.sse]));
  });
});
