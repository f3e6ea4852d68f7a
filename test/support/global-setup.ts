import { randomBytes } from 'node:crypto';
import { chmodSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import pg from 'pg';

/** Makes the folder for scratch files, and names the databases that suites on the server copy. */
export default async function setup() {
  const scratch = mkdtempSync(join(tmpdir(), 'geosummly-test-'));
  // A PostgreSQL that a test starts may run as another user.
  chmodSync(scratch, 0o711);
  const serverTemplate = `test_template_${randomBytes(8).toString('hex')}`;
  Object.assign(process.env, {
    TEST_SERVER_TEMPLATE: serverTemplate,
    TEST_SCRATCH_DIR: scratch,
    // So that what killed processes leave is removed too.
    TMPDIR: scratch,
  });
  return async () => {
    rmSync(scratch, { recursive: true, force: true });
    if (!process.env.TEST_DATABASE_URL) return;
    const client = new pg.Client(process.env.TEST_DATABASE_URL);
    await client.connect();
    for (const name of [serverTemplate, `${serverTemplate}_demo`])
      await client.query(`drop database if exists ${name} with (force)`);
    await client.end();
  };
}
