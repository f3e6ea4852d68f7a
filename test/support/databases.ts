import { randomUUID } from 'node:crypto';
import pg from 'pg';
import { afterAll, beforeAll, describe, expect, vi } from 'vitest';
import { openDatabase } from '../../src/db/open-database.js';
import { describeWith, postgresServer } from './requirements.js';
import { scratchFolder } from './scratch.js';

export type Kind = 'embedded' | 'server';
export type Environment = Record<string, string>;

export async function administer(statement: string) {
  const client = new pg.Client(process.env.TEST_DATABASE_URL);
  await client.connect();
  await client.query(statement).finally(() => client.end());
}

const urlOf = (database: string) => new URL(`/${database}`, process.env.TEST_DATABASE_URL).href;

/** A migrated database on the server, made by the first test of a run that needs it. Copying it is quicker than migrating. */
async function serverTemplate(): Promise<string> {
  const name = process.env.TEST_SERVER_TEMPLATE!;
  const client = new pg.Client(process.env.TEST_DATABASE_URL);
  await client.connect();
  try {
    await client.query('select pg_advisory_lock(hashtext($1))', [name]);
    const found = await client.query('select 1 from pg_database where datname = $1', [name]);
    if (found.rowCount === 0) {
      await client.query(`create database ${name}`);
      await (await openDatabase({ databaseUrl: urlOf(name), dataDir: '' })).close();
    }
    return name;
  } finally {
    await client.end();
  }
}

/** The environment variables that select a new database without data. A `blank` one, on the server, has no tables either. */
export async function newDatabase(kind: Kind | 'blank'): Promise<{ env: Environment; drop(): Promise<void> }> {
  const env: Environment = { GEOSUMMLY_DATA_DIR: scratchFolder() };
  if (kind === 'embedded') return { env, drop: async () => undefined };
  const name = `test_${randomUUID().replaceAll('-', '')}`;
  await administer(`create database ${name} template ${kind === 'blank' ? 'template1' : await serverTemplate()}`);
  env.DATABASE_URL = urlOf(name);
  return { env, drop: () => administer(`drop database ${name} with (force)`) };
}

/** A new database for the enclosing suite. The object is filled before the first test. */
export function useDatabase(kind: Kind): Environment {
  const env: Environment = {};
  let database;
  beforeAll(async () => {
    database = await newDatabase(kind);
    Object.assign(env, database.env);
  });
  afterAll(() => database?.drop());
  return env;
}

/** Runs a suite on the embedded database and on a PostgreSQL server. */
export function onBothDatabases(name: string, body: (env: Environment, kind: Kind) => void) {
  describe(`${name} (embedded)`, () => body(useDatabase('embedded'), 'embedded'));
  describeWith(postgresServer, `${name} (server)`, () => body(useDatabase('server'), 'server'));
}

/** For what does not depend on the kind: uses the server if there is one, because it starts faster. */
export function useAnyDatabase(): Environment {
  return useDatabase(postgresServer.present ? 'server' : 'embedded');
}

/** Makes writers of a table wait, so that a job can be caught in the middle of its transaction. */
export async function holdTable(env: Environment, table: string) {
  const client = new pg.Client(env.DATABASE_URL).on('error', () => undefined);
  await client.connect();
  await client.query(`begin; lock table ${table} in share mode`);
  const waiting = `select 1 from pg_locks where relation = '${table}'::regclass and not granted
    and database = (select oid from pg_database where datname = current_database())`;
  return {
    untilBlocked: (writers = 1) =>
      vi.waitFor(async () => expect((await client.query(waiting)).rowCount).toBeGreaterThanOrEqual(writers), {
        timeout: 90_000,
        interval: 100,
      }),
    release: () => client.end(),
  };
}
