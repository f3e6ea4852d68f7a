import { randomUUID } from 'node:crypto';
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import pg from 'pg';
import { afterAll, beforeAll, describe } from 'vitest';
import { describeWith, postgresServer } from './requirements.js';
import { scratchFolder } from './scratch.js';

export type Kind = 'embedded' | 'server';
export type Environment = Record<string, string>;

export async function administer(statement: string) {
  const client = new pg.Client(process.env.TEST_DATABASE_URL);
  await client.connect();
  await client.query(statement).finally(() => client.end());
}

/** The environment variables that select a new, empty database. */
export async function newDatabase(kind: Kind): Promise<{ env: Environment; drop(): Promise<void> }> {
  const env: Environment = { GEOSUMMLY_DATA_DIR: scratchFolder() };
  if (kind === 'embedded') {
    cpSync(join(process.env.TEST_EMBEDDED_TEMPLATE!, 'postgres'), join(env.GEOSUMMLY_DATA_DIR, 'postgres'), {
      recursive: true,
    });
    return { env, drop: async () => undefined };
  }
  const name = `test_${randomUUID().replaceAll('-', '')}`;
  await administer(`create database ${name}`);
  env.DATABASE_URL = new URL(`/${name}`, process.env.TEST_DATABASE_URL).href;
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
