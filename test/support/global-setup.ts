import { createHash, randomBytes } from 'node:crypto';
import { existsSync, mkdtempSync, readdirSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import pg from 'pg';
import { openDatabase } from '../../src/db/open-database.js';

/** Makes the folder for scratch files, and an empty embedded database to copy, which saves each test its first start. */
export default async function setup() {
  const hash = createHash('sha256').update(readFileSync('node_modules/@electric-sql/pglite/package.json'));
  hash.update(readFileSync('src/db/embedded/postgis-bundle.ts'));
  for (const file of readdirSync('migrations'))
    if (file.endsWith('.sql')) hash.update(readFileSync(join('migrations', file)));
  const template = resolve('node_modules/.cache/geosummly', hash.digest('hex').slice(0, 12));
  if (!existsSync(template)) {
    await (await openDatabase({ dataDir: `${template}.${process.pid}` })).close();
    renameSync(`${template}.${process.pid}`, template);
  }
  const scratch = mkdtempSync(join(tmpdir(), 'geosummly-test-'));
  const serverTemplate = `test_template_${randomBytes(8).toString('hex')}`;
  Object.assign(process.env, {
    TEST_EMBEDDED_TEMPLATE: template,
    TEST_SERVER_TEMPLATE: serverTemplate,
    TEST_SCRATCH_DIR: scratch,
  });
  return async () => {
    rmSync(scratch, { recursive: true, force: true });
    if (!process.env.TEST_DATABASE_URL) return;
    const client = new pg.Client(process.env.TEST_DATABASE_URL);
    await client.connect();
    await client.query(`drop database if exists ${serverTemplate} with (force)`).finally(() => client.end());
  };
}
