// Prepares the embedded database that a first start unpacks: initialized, with PostGIS, and migrated. Making it takes
// some 15 s, so it is kept for the next build. It runs the built worker, and so comes after the bundles.

import { createHash } from 'node:crypto';
import {
  copyFileSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { PGlite } from '@electric-sql/pglite';
import { packFolder } from '../src/db/embedded/folder-image.js';
import { openDatabase } from '../src/db/open-database.js';

const INGREDIENTS = [
  'scripts/empty-database.ts',
  'src/db/embedded/folder-image.ts',
  'src/db/migrate.ts',
  'node_modules/@electric-sql/pglite/package.json',
  'node_modules/@electric-sql/pglite-postgis/package.json',
  ...readdirSync('migrations')
    .filter((file) => file.endsWith('.sql'))
    .map((file) => join('migrations', file)),
];

export async function prepareEmptyDatabase(target: string): Promise<void> {
  const hash = createHash('sha256');
  for (const path of INGREDIENTS) hash.update(readFileSync(path));
  const kept = `node_modules/.cache/geosummly/empty-database-${hash.digest('hex').slice(0, 12)}.gz`;
  if (!existsSync(kept)) {
    mkdirSync(dirname(kept), { recursive: true });
    writeFileSync(`${kept}.part`, await makeImage());
    renameSync(`${kept}.part`, kept);
  }
  copyFileSync(kept, target);
}

async function makeImage(): Promise<Buffer> {
  const dataDir = mkdtempSync(join(tmpdir(), 'geosummly-build-'));
  const folder = join(dataDir, 'postgres');
  // initdb writes the machine's time zone into the database's settings.
  process.env.TZ = 'UTC';
  try {
    await (await PGlite.create(folder)).close();
    const database = await openDatabase({ dataDir });
    const lastSegment = await tidy((statement) => database.pool.query(statement)).finally(() => database.close());
    const log = join(folder, 'pg_wal');
    for (const file of readdirSync(log))
      if (/^[0-9A-F]{24}$/.test(file) && file !== lastSegment) rmSync(join(log, file));
    return packFolder(folder);
  } finally {
    rmSync(dataDir, { recursive: true, force: true });
  }
}

/** Gives the one segment of the write-ahead log that is needed after a clean stop. */
async function tidy(run: (statement: string) => Promise<{ rows: { name: string }[] }>): Promise<string> {
  // They are two thirds of the files, and an embedded server never makes another database.
  await run('update pg_database set datistemplate = false');
  await run('drop database template0');
  await run('drop database template1');
  await run('vacuum freeze');
  await run('select pg_switch_wal()');
  await run('checkpoint');
  return (await run('select pg_walfile_name(pg_current_wal_lsn()) as name')).rows[0].name;
}
