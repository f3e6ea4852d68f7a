import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { describe, test } from 'vitest';

export { realData } from './real-data.js';

export interface Requirement {
  present: boolean;
  reason: string;
  /** Its absence fails no test, even in CI. */
  optional?: boolean;
}

/** Like `describe`, for tests that need something a machine may lack: they are skipped with the reason, or fail in CI. */
export function describeWith(requirements: Requirement | Requirement[], name: string, body: () => void) {
  const missing = [requirements].flat().filter(({ present }) => !present);
  if (missing.length === 0) return describe(name, body);
  test(name, ({ skip }) => {
    const mandatory = missing.find(({ optional }) => !optional);
    if (mandatory && process.env.CI === 'true') throw new Error(mandatory.reason);
    skip(missing[0].reason);
  });
}

export const postgresServer = {
  present: Boolean(process.env.TEST_DATABASE_URL),
  reason: 'TEST_DATABASE_URL does not name a PostgreSQL server with PostGIS',
};

/** A program on the PATH or in /usr/sbin, under any of its names. */
export function program(...names: string[]) {
  const folders = [...(process.env.PATH ?? '').split(delimiter), '/usr/sbin'];
  const path = names.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync);
  return { present: path !== undefined, reason: `${names[0]} is not installed`, path: path as string };
}
