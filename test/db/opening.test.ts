import { mkdtempSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { readSettings } from '../../src/app/settings/settings.js';
import { openDatabase } from '../../src/db/open-database.js';
import { toCsv, town } from '../support/cities.js';
import { runCli, serveCli } from '../support/cli.js';
import { administer, newDatabase, useDatabase } from '../support/databases.js';
import { describeWith, postgresServer } from '../support/requirements.js';
import { scratchFile, scratchFolder } from '../support/scratch.js';
import { graphql, postGraphql } from '../support/site.js';

const townFile = scratchFile('Old Town.csv', toCsv(town()));

describe('the data folder', () => {
  const env = useDatabase('embedded');

  test('has one owner, whom commands go through, and is free again when that owner is killed', async () => {
    // Too long to hold the socket.
    const TMPDIR = mkdtempSync(join(scratchFolder(), 'long'.repeat(30)));
    const first = await serveCli([], { ...env, TMPDIR });
    onTestFinished(() => first.stop());
    const second = await runCli(['serve', '--port', '0'], env);
    expect(second).toMatchObject({ status: 1, stderr: expect.stringMatching(/in use by another geosummly process/) });

    const query = '{ region(slug: "old-town") { name venueCount } }';
    expect(await graphql(first.url, query)).toEqual({ region: null });
    expect((await postGraphql(first.url, query)).headers.get('x-cache')).toBe('hit');
    expect(await runCli(['summarize', townFile], env)).toMatchObject({
      status: 0,
      stderr: expect.stringContaining('running server'),
    });
    const stored = { region: { name: 'Old Town', venueCount: 1860 } };
    expect(await graphql(first.url, query)).toEqual(stored);

    await first.stop('SIGKILL');
    const third = await serveCli([], env);
    onTestFinished(() => third.stop());
    expect(await graphql(third.url, query)).toEqual(stored);
    expect((await third.stop()).status).toBe(0);
  });
});

test('where the addon that locks the folder does not load, one message says what to do', async () => {
  const withoutAddons = scratchFile('musl.cjs', 'process.dlopen = () => { throw new Error("Error relocating"); };');
  const { status, stderr } = await runCli(['regions'], { NODE_OPTIONS: `--require ${JSON.stringify(withoutAddons)}` });
  expect([status, stderr]).toEqual([1, expect.stringMatching(/^error: .*not for Alpine.*DATABASE_URL.*\n$/)]);
});

test('an unreachable server gets advice, without the password', async () => {
  const { status, stderr } = await runCli(['summarize', townFile], {
    DATABASE_URL: 'postgres://me:secret@127.0.0.1:1/geo',
  });
  expect(status).toBe(1);
  expect(stderr).toMatch(/Cannot connect to PostgreSQL at 127\.0\.0\.1:1\/geo.*Start the server/);
  expect(stderr).not.toContain('secret');
});

test('wrong settings are all named', () => {
  expect(() => readSettings({ DATABASE_URL: 'mysql://x', GEOSUMMLY_BASE_URL: 'example.org' })).toThrow(
    /DATABASE_URL must .*\nGEOSUMMLY_BASE_URL must/,
  );
});

describeWith(postgresServer, 'a PostgreSQL server', () => {
  async function settingsOfNewDatabase() {
    const { env, drop } = await newDatabase('blank');
    onTestFinished(drop);
    return readSettings(env);
  }

  test('without the right to add PostGIS, the message says what to run', async () => {
    const user = `plain_${process.pid}`;
    await administer(`create role ${user} login`);
    onTestFinished(() => administer(`drop role ${user}`));
    const settings = await settingsOfNewDatabase();
    const url = Object.assign(new URL(settings.databaseUrl), { username: user });
    await administer(`alter database ${url.pathname.slice(1)} owner to ${user}`);
    await expect(openDatabase({ ...settings, databaseUrl: url.href })).rejects.toThrow(
      /Run "CREATE EXTENSION postgis" in this database as a superuser/,
    );
  });

  test('several processes may migrate it at once', async () => {
    const settings = await settingsOfNewDatabase();
    const databases = await Promise.all([1, 2, 3].map(() => openDatabase(settings)));
    const { rows } = await databases[0].pool.query(
      'select count(*) = count(distinct hash) as once from geosummly_migrations',
    );
    await Promise.all(databases.map((database) => database.close()));
    expect(rows).toEqual([{ once: true }]);
  });

  test('a database from a newer version is left alone', async () => {
    const settings = await settingsOfNewDatabase();
    const database = await openDatabase(settings);
    await database.pool.query(`insert into geosummly_migrations (hash, created_at) values ('future', 9e12)`);
    await database.close();
    await expect(openDatabase(settings)).rejects.toThrow(/newer geosummly/);
  });
});
