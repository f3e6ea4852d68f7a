import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { readSettings } from '../../src/app/settings/settings.js';
import type { Database } from '../../src/db/database.js';
import { openDatabase } from '../../src/db/open-database.js';
import { town } from '../support/cities.js';
import { runCli, serveCli } from '../support/cli.js';
import { useAnyDatabase } from '../support/databases.js';
import { eventually, postFiles } from '../support/jobs.js';
import { commuter, fixesCsv, SPOTS } from '../support/people.js';
import { graphql, postGraphql, storeSummary, TOKEN, WITH_TOKEN } from '../support/site.js';
import type { Received } from '../support/stand-in.js';
import { askedPoint, providerReply, providerSettings } from '../support/trace-providers.js';
import { uploadTrace } from '../support/trace-uploads.js';

/** Whatever publishes a region. Each answer must be the same with a trace stored as without, also for the token. */
const publicPaths = (summary: string) => [
  `/sparql?${new URLSearchParams({ query: 'SELECT * { { ?s ?p ?o } UNION { GRAPH ?g { ?s ?p ?o } } } ORDER BY ?g ?s ?p ?o' })}`,
  `/clusters/${summary}-1`,
  ...['.ttl', '.jsonld', '.geojson', '/dump.nq', '/dump.csv', '/venues.csv'].map(
    (ending) => `/summaries/${summary}${ending}`,
  ),
  '/regions/town.ttl',
  '/void',
  `/tiles/${summary}.json`,
  `/tiles/${summary}/8/134/92.mvt?layers=clusters,cells,venues`,
];
const PUBLIC_COMMANDS = [['regions'], ['export', 'town'], ['select', 'town', '--out', '-']];

const SECRETS = /Lovelace|diary|Secret|2024-01-0|45\.01[56]\d|9\.01[56]\d/;
const EVERYTHING = `{ traces { nodes { id name person path
  places { nodes { kind location { latitude } nearby(provider: GOOGLE) { name } weather(date: "2024-01-09") { missingHours } } }
  days { nodes { weather { temperature { mean } } } } } } }`;

const env = useAnyDatabase();
const asked: Received[] = [];
const provider = createServer(async (request, response) => {
  asked.push({
    method: request.method!,
    url: new URL(request.url!, 'http://127.0.0.1'),
    headers: request.headers,
    body: await text(request),
  });
  const { headers, body } = providerReply(asked.at(-1)!);
  response.writeHead(200, headers).end(JSON.stringify(body));
});
let server: Awaited<ReturnType<typeof serveCli>>;
let database: Database;
let summaryId: string;
let before: { published: string[]; rows: string[] };
let job;

async function published(url: string) {
  const pages = publicPaths(summaryId).map(async (path) => {
    const response = await fetch(url + path, { headers: WITH_TOKEN });
    expect([path, response.status]).toEqual([path, 200]);
    return Buffer.from(await response.arrayBuffer()).toString('latin1');
  });
  const outputs = PUBLIC_COMMANDS.map(async (args) => {
    const { status, stdout } = await runCli(args, env);
    expect([args, status]).toEqual([args, 0]);
    return stdout;
  });
  return Promise.all([...pages, ...outputs]);
}

/** Every row of every table, the queue's included. */
async function allRows() {
  const { rows: tables } = await database.pool.query(
    `select format('%I.%I', schemaname, tablename) as name from pg_tables
     where schemaname = 'public' and tablename <> 'spatial_ref_sys' or schemaname = 'pgboss' and tablename in ('job', 'archive')`,
  );
  const rows: string[] = [];
  for (const { name } of tables)
    rows.push(...(await database.pool.query(`select t::text from ${name} t`)).rows.map(({ t }) => `${name} ${t}`));
  return rows;
}
async function newRows() {
  const known = new Set(before.rows);
  return (await allRows()).filter((row) => !known.has(row));
}

beforeAll(async () => {
  await once(provider.listen(0, '127.0.0.1'), 'listening');
  const settings = { ...env, ...providerSettings(`http://127.0.0.1:${(provider.address() as AddressInfo).port}`) };
  server = await serveCli([], { ...settings, GEOSUMMLY_TOKEN: TOKEN, GEOSUMMLY_LOG_LEVEL: 'debug' });
  database = await openDatabase(readSettings(env));
  summaryId = (await storeSummary(database, 'town', town({ background: 200 }))).summary.id;
  before = { published: await published(server.url), rows: await allRows() };
  job = await uploadTrace(server.url, {
    'diary.csv': `${fixesCsv({ Lovelace: commuter({ days: 2 }).fixes })}Lovelace,45.0166,,1704700000`,
  });
});
afterAll(async () => {
  await database?.close();
  await server?.stop();
  provider.close();
});

test('nothing of a trace can be read or changed without the token', async () => {
  const { id } = job.traces[0];
  for (const query of [
    EVERYTHING,
    `{ trace(id: "${id}") { name } }`,
    `{ job(id: "${job.id}") { traces { name } } }`,
    '{ weather(zip: "10001", date: "2024-01-09") { missingHours } }',
    `mutation { deleteTrace(id: "${id}") { id } }`,
  ]) {
    for (const headers of [{}, { authorization: 'Bearer wrong' }]) {
      const answer = await (await postGraphql(server.url, query, {}, headers)).text();
      expect(answer).toContain('UNAUTHENTICATED');
      expect(answer).not.toMatch(SECRETS);
    }
  }
  const upload = 'mutation ($files: [Upload!]!) { uploadTrace(files: $files) { job { id } } }';
  expect((await postFiles(server.url, upload, { 'a.csv': 'x' }, {})).status).toBe(401);
  expect(asked).toEqual([]);
});

test('providers hear of neither home nor work, and no cache keeps an answer', async () => {
  for (const round of [1, 2]) {
    const response = await postGraphql(server.url, EVERYTHING, {}, WITH_TOKEN);
    expect([response.headers.get('cache-control'), response.headers.get('x-cache')]).toEqual(['no-store', 'miss']);
    const [trace] = (await response.json()).data.traces.nodes;
    expect(trace.places.nodes.map(({ nearby }) => nearby?.[0].name)).toEqual([undefined, undefined, 'Secret Café']);
    expect(trace.days.nodes.map(({ weather }) => weather?.temperature.mean)).toEqual([undefined, 11.5]);
    expect(asked.filter(({ method }) => method === 'POST')).toHaveLength(round);
  }
  for (const [longitude] of asked.map(askedPoint)) expect(longitude).toBeGreaterThan(9.08);
  expect(await (await postGraphql(server.url, EVERYTHING)).text()).not.toMatch(SECRETS);
  expect(
    (await newRows()).filter((row) => !/^(public\.(trace\w+|jobs|provider_paces)|pgboss\.job) /.test(row)),
  ).toEqual([]);

  await graphql(
    server.url,
    '{ traces { nodes { places(first: 1) { nodes { nearby(provider: YELP, includeHomeAndWork: true) { id } } } } } }',
    {},
    WITH_TOKEN,
  );
  expect(askedPoint(asked.at(-1)!)).toEqual(SPOTS.home.map((value) => expect.closeTo(value, 4)));
});

test('RDF, SPARQL, tiles and exports are the same with a trace as without', async () => {
  // Moves the revision, so that nothing is answered from a cache.
  await database.pool.query('update revision set value = gen_random_uuid()');
  expect(await published(server.url)).toEqual(before.published);
  before.rows.push(...(await allRows()).filter((row) => row.startsWith('public.revision')));
});

test('deleting a trace leaves no row behind, in any table', async () => {
  expect((await newRows()).join()).toMatch(SECRETS);
  await graphql(server.url, `mutation { deleteTrace(id: "${job.traces[0].id}") { id } }`, {}, WITH_TOKEN);
  await eventually(async () => expect(await newRows()).toEqual([]));
});

test('deleting one of several people leaves the others, and nothing that names the one', async () => {
  const rows = `${fixesCsv({ '': commuter({ days: 1 }).fixes })},45,9,never`;
  const { traces } = await uploadTrace(
    server.url,
    { 'Lovelace.csv': rows, 'Turing.csv': rows },
    'options: { personPerFile: true }',
  );
  const remove = ({ id }) => graphql(server.url, `mutation { deleteTrace(id: "${id}") { id } }`, {}, WITH_TOKEN);
  await remove(traces[0]);
  const left = (await newRows()).join();
  expect(left).toContain('Turing');
  expect(left).not.toMatch(/Lovelace|never/);
  await remove(traces[1]);
});

test("a failed job names the line and the cause, but keeps none of the file's content", async () => {
  const failed = await Promise.all(
    [
      'Lovelace,45.0166,9.0166,9 January',
      'user,lat,lon,ts\nLovelace,45.0166,9.0166,09/01/2024 10:00',
      '{"features":[{"Lovelace":45.0166 x}]}',
    ].map((content) => uploadTrace(server.url, { 'a.csv': content })),
  );
  expect(failed.map(({ status }) => status)).toEqual(['FAILED', 'FAILED', 'FAILED']);
  expect(failed[1].error.message).toContain('a.csv line 2: the date "…" is ambiguous');
  const rows = (await newRows()).join('\n');
  expect(rows).not.toMatch(SECRETS);
  expect(rows).not.toMatch(/09\/01|upload_chunks/);
});

test('the log tells of the jobs and requests, but nothing of the trace', () => {
  const log = server.output.stdout + server.output.stderr;
  expect(log).toContain('"kind":"trace"');
  expect(log).not.toMatch(SECRETS);
  expect(log).not.toContain(job.traces[0].id);
});
