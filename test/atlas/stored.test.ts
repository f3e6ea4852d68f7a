import { expect, onTestFinished, test } from 'vitest';
import { town } from '../support/cities.js';
import { runCli, startCli } from '../support/cli.js';
import { country, countryFile } from '../support/country.js';
import { holdTable, onBothDatabases, useDatabase } from '../support/databases.js';
import { eventually } from '../support/jobs.js';
import { describeWith, postgresServer } from '../support/requirements.js';
import { useSite } from '../support/site.js';

const REGIONS = '{ regions { nodes { slug name venueCount summary { clusterCount } summaries { totalCount } } } }';

onBothDatabases('an atlas', (env) => {
  const site = useSite(env, { worker: false });
  const slugs = async (filter: string) =>
    (await site.query(`{ regions(filter: ${filter}) { nodes { slug } } }`)).regions.nodes.map(({ slug }) => slug);

  test('becomes regions, leaves alone one of the same name elsewhere, and is not stored twice', async () => {
    const triangle = {
      type: 'MultiPolygon',
      coordinates: [
        [
          [
            [-81.3, 42.9],
            [-81.2, 42.9],
            [-81.3, 43],
            [-81.3, 42.9],
          ],
        ],
      ],
    };
    await site.store('london', town({ west: -81.3, south: 42.9, background: 100 }), { boundary: triangle });
    const towns = country([
      ['London', -0.2, 51.45],
      ['São Tomé', 6.7, 0.3],
      ['Taveuni', 179.95, -16.9],
    ]);
    const command = ['summarize', countryFile(towns), '--split', 'auto'];
    const first = await runCli(command, env);
    expect(first.status, first.stderr).toBe(0);
    const stored = await site.query(REGIONS);
    const whole = { venueCount: 1860, summary: { clusterCount: 9 }, summaries: { totalCount: 1 } };
    expect(stored.regions.nodes).toMatchObject([
      { slug: 'london', summaries: { totalCount: 1 } },
      { slug: 'london-51-50n-0-15w', name: 'London (51.50N 0.15W)', ...whole },
      { slug: 'sao-tome', name: 'São Tomé', ...whole },
      { slug: 'taveuni', ...whole },
    ]);

    await site.withToken('mutation { deleteRegion(slug: "taveuni") { __typename } }');
    expect((await runCli(command, env)).stdout).toContain(
      'Atlas of 3 towns: 27 clusters from 5580 venues (2 done before)',
    );
    expect(await site.query(REGIONS)).toEqual(stored);
  });

  test('its regions are found by name, point and box', async () => {
    expect(await slugs('{ name: "TOME sa" }')).toEqual(['sao-tome']);
    expect(await slugs('{ contains: { longitude: -179.99, latitude: -16.85 } }')).toEqual(['taveuni']);
    expect(await slugs('{ contains: { longitude: -81.28, latitude: 42.92 } }')).toEqual(['london']);
    expect(await slugs('{ contains: { longitude: -81.22, latitude: 42.98 } }')).toEqual([]);
    expect(await slugs('{ bbox: { west: -0.15, south: 0.35, east: 10, north: 60 } }')).toEqual([
      'london-51-50n-0-15w',
      'sao-tome',
    ]);
    expect(await slugs('{ name: "lon", bbox: { west: 170, south: -20, east: -80, north: 60 } }')).toEqual(['london']);
    const { message } = await site.error(
      '{ regions(filter: { contains: { longitude: 1, latitude: 99 } }) { totalCount } }',
    );
    expect(message).toContain('is not on Earth');
  });
});

describeWith(postgresServer, 'towns as jobs', () => {
  const env = useDatabase('server');
  const site = useSite(env, { worker: false });

  test('outlast the command and a killed worker, are shared by workers, and fail alone', async () => {
    const venues = country(Array.from({ length: 6 }, (_, i) => [`Town ${i}`, i, 10]));
    // Strict mode refuses the town that has a venue twice.
    const path = countryFile([...venues, venues.at(-1)]);
    const settings = { ...env, GEOSUMMLY_JOB_LEASE: '2', GEOSUMMLY_MAX_OPEN_JOBS: '2' };
    const start = (...args: string[]) => {
      const process = startCli(args, settings);
      onTestFinished(() => process.stop('SIGKILL'));
      return process;
    };
    const submit = () => start('summarize', path, '--split', 'auto', '--name', 'x', '--strict', '--no-worker');
    const jobs = async () => (await site.withToken('{ jobs { nodes { kind status attempts } } }')).jobs.nodes;
    const count = async (status: string) => (await jobs()).filter((job) => job.status === status).length;

    const interrupted = submit();
    await eventually(async () => expect(await count('QUEUED')).toBe(6));
    expect(await interrupted.stop('SIGINT')).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('run it again'),
    });

    const hold = await holdTable(env, 'clusters');
    const command = submit();
    await command.waitFor(/towns: 0 of 6/);
    const [killed, survivor] = [start('worker'), start('worker')];
    await hold.untilBlocked(2);
    await killed.stop('SIGKILL');
    await hold.release();

    const { status, stdout, stderr } = await command.ended;
    expect(status).toBe(1);
    expect(stderr).toMatch(/error: Town 5: .*strict mode forbids[^]*1 of 6 towns failed: x-town-5\./);
    expect(stdout).toContain('Atlas of 5 towns: 45 clusters from 9300 venues');
    expect((await jobs()).map((job) => Object.values(job).join(' ')).sort()).toEqual([
      'TOWN FAILED 1',
      ...new Array(4).fill('TOWN SUCCEEDED 1'),
      'TOWN SUCCEEDED 2',
    ]);
    expect(survivor.output.stderr.match(/"status":"succeeded"/g)?.length).toBeGreaterThanOrEqual(4);
    expect((await site.query(REGIONS)).regions.nodes).toMatchObject(
      [0, 1, 2, 3, 4].map((i) => ({ slug: `x-town-${i}`, venueCount: 1860, summaries: { totalCount: 1 } })),
    );
  });
});
