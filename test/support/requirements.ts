import { existsSync } from 'node:fs';
import { delimiter, join, resolve } from 'node:path';
import { describe, test } from 'vitest';

export interface Requirement {
  present: boolean;
  reason: string;
}

/** Like `describe`, for tests that need something a machine may lack: they are skipped with the reason, or fail in CI. */
export function describeWith(requirements: Requirement | Requirement[], name: string, body: () => void) {
  const missing = [requirements].flat().find(({ present }) => !present);
  if (!missing) return describe(name, body);
  test(name, ({ skip }) => {
    if (process.env.CI === 'true') throw new Error(missing.reason);
    skip(missing.reason);
  });
}

const dataFolder = resolve(process.env.TEST_DATA_DIR ?? '../shared/data');

/** Other people's files, which are not part of this repository. docs/development.md lists them. */
export const realData = {
  present: existsSync(dataFolder),
  reason: `The real data is not in ${dataFolder}; set TEST_DATA_DIR`,
  path: (file: string) => join(dataFolder, file),
};

export const postgresServer = {
  present: Boolean(process.env.TEST_DATABASE_URL),
  reason: 'TEST_DATABASE_URL does not name a PostgreSQL server with PostGIS',
};

/** A program on the PATH, under any of its names. */
export function program(...names: string[]) {
  const path = names
    .flatMap((name) => (process.env.PATH ?? '').split(delimiter).map((folder) => join(folder, name)))
    .find(existsSync);
  return { present: path !== undefined, reason: `${names[0]} is not installed`, path: path as string };
}
