import { readMigrationFiles } from 'drizzle-orm/migrator';
import { migrate as applyMigrations } from 'drizzle-orm/node-postgres/migrator';
import { GeosummlyError, messageOf } from '../errors.js';
import { packageFile } from '../package-files.js';
import type { Database } from './database.js';

const CONFIG = {
  migrationsFolder: packageFile('migrations'),
  migrationsSchema: 'public',
  migrationsTable: 'geosummly_migrations',
};
/** Any number will do, as long as every version uses the same one. */
const LOCK_KEY = 0x67_73_75_6d;

/** Applies what is missing from `migrations/`, in one transaction. Servers that start together take turns. */
export async function migrate(database: Database): Promise<void> {
  const latest = Math.max(...readMigrationFiles(CONFIG).map((migration) => migration.folderMillis));
  const applied = await schemaVersion(database);
  if (applied > latest) {
    throw new GeosummlyError(
      'CONFLICT',
      'This database was written by a newer geosummly. Upgrade geosummly to open it.',
    );
  }
  if (applied === latest) return;
  await withSetupLock(database, () =>
    applyMigrations(database.orm, CONFIG).catch((error: unknown) => Promise.reject(explain(error))),
  );
}

/** Lets one process at a time change the schema. */
export async function withSetupLock<T>({ pool }: Database, change: () => Promise<T>): Promise<T> {
  const client = await pool.connect();
  try {
    await client.query('select pg_advisory_lock($1)', [LOCK_KEY]);
    return await change();
  } finally {
    await client.query('select pg_advisory_unlock($1)', [LOCK_KEY]).finally(() => client.release());
  }
}

/** The timestamp of the last migration applied, or 0. */
export async function schemaVersion({ pool }: Database): Promise<number> {
  const table = await pool.query<{ name: string | null }>(`select to_regclass('public.geosummly_migrations') as name`);
  if (table.rows[0].name === null) return 0;
  const last = await pool.query<{ at: string | null }>('select max(created_at) as at from public.geosummly_migrations');
  return Number(last.rows[0].at);
}

function explain(error: unknown): GeosummlyError {
  const { query = '', cause = error } = error as { query?: string; cause?: unknown };
  const { code } = cause as { code?: string };
  let advice = 'Give geosummly a database of its own, owned by the user in DATABASE_URL.';
  if (/create extension/i.test(query)) {
    advice =
      code === '42501'
        ? 'Run "CREATE EXTENSION postgis" in this database as a superuser, then start again.'
        : 'Install PostGIS on the server (on Debian, the package postgresql-<version>-postgis-3), then start again.';
  }
  return new GeosummlyError('UNAVAILABLE', `Cannot set up the database: ${messageOf(cause)}. ${advice}`, { cause });
}
