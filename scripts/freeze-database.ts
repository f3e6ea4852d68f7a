// Adds a set to test/fixtures/stored: a dump and a backup of a small database, and what it answers today.

import { execFileSync } from 'node:child_process';
import { existsSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { gzipSync } from 'node:zlib';
import { toCsv, town } from '../test/support/cities.js';
import { runCli, serveCli } from '../test/support/cli.js';
import { newDatabase } from '../test/support/databases.js';
import { commuter, fixesCsv } from '../test/support/people.js';
import { scratchFile } from '../test/support/scratch.js';
import { Client } from '../src/client/index.js';

const QUERY = `{
  regions { nodes { slug name venueCount updatedAt sources { attribution } importReport { read used }
    categories { slug venueCount children { slug } }
    venues(first: 3) { totalCount nodes { id name longitude latitude popularity category { slug } } }
    summary { id }
    summaries { nodes { id method parameters createdAt
      evaluations { id kind figures { name value samples } }
      cells(first: 2) { totalCount nodes { id shape venueCount venues { totalCount } } }
      clusters(first: 2) { totalCount nodes { id label hull footprint sse lift venues { totalCount } cells { totalCount } } } } } } }
  traces { nodes { id name person places { totalCount nodes { kind location { longitude latitude } } } days { totalCount } } }
}`;

const base = resolve('test/fixtures/stored', process.argv[2] ?? '');
if (!process.argv[2] || existsSync(`${base}.json`)) throw new Error('Give the new set a name that no other has.');
process.env.TEST_SCRATCH_DIR = mkdtempSync(join(tmpdir(), 'geosummly-'));
const { env, drop } = await newDatabase('blank');
async function run(...args: string[]): Promise<void> {
  const { status, stderr } = await runCli(args, env);
  if (status !== 0) throw new Error(stderr);
}

try {
  const venues = town({ side: 2, background: 300 }).map((venue, i) => ({ ...venue, subcategory: `Kind ${i % 2}` }));
  const file = scratchFile('town.csv', toCsv(venues));
  await run('summarize', file, '--method', 'geosubclu', '--grid', '12', '--attribution', 'Generated');
  await run('summarize', file, '--h3', '7', '--attribution', 'Generated');
  await run('evaluate', 'town', '--matrices', '3', '--splits', '2');

  const server = await serveCli([], { ...env, GEOSUMMLY_TOKEN: 'token' });
  const client = new Client({ endpoint: server.url, token: 'token' });
  const trace = new File([fixesCsv({ generated: commuter({ days: 2 }).fixes })], 'trace.csv');
  const { uploadTrace } = await client.mutate(
    { uploadTrace: { $: 'files: $files', job: { id: true } } },
    { files: ['[Upload!]!', [trace]] },
  );
  for await (const { error } of client.follow(uploadTrace.job.id, { error: { message: true } }))
    if (error) throw new Error(error.message);
  writeFileSync(`${base}.json`, `${JSON.stringify({ query: QUERY, data: await client.graphql(QUERY) })}\n`);
  await server.stop();

  await run('backup', `${base}.backup`);
  const options = [
    '--rows-per-insert=500',
    '--no-owner',
    '--no-privileges',
    '--no-comments',
    '--exclude-table-data=spatial_ref_sys',
  ];
  const dump = String(execFileSync('pg_dump', [...options, env.DATABASE_URL], { maxBuffer: 1 << 28 }));
  // Settings would outlast the load in the embedded database's one session, and only psql knows the backslash commands.
  writeFileSync(
    `${base}.sql.gz`,
    gzipSync(dump.replace(/^(SET |SELECT pg_catalog\.set_config|\\|--).*\n/gm, ''), { level: 9 }),
  );
} finally {
  await drop();
  rmSync(process.env.TEST_SCRATCH_DIR, { recursive: true });
}
