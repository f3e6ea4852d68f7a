import { once } from 'node:events';
import { createReadStream, createWriteStream } from 'node:fs';
import { rename, rm } from 'node:fs/promises';
import { createInterface } from 'node:readline';
import { pipeline as connectStreams } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { createGunzip, createGzip } from 'node:zlib';
import { dumpTables, restoreTables, type RowBatch } from '../../db/backup.js';
import type { Database } from '../../db/database.js';
import { schemaVersion } from '../../db/migrate.js';
import { GeosummlyError, messageOf } from '../../errors.js';

// A backup is gzipped JSON lines: a header, batches of rows, and a last line that counts the rows.

const FORMAT = 'geosummly-backup';

/** Writes the file whole or not at all, readable by this user alone. Returns the number of rows. */
export async function backUp(database: Database, path: string): Promise<number> {
  const draft = `${path}.${process.pid}.part`;
  const gzip = createGzip();
  const written = pipeline(gzip, createWriteStream(draft, { mode: 0o600, flush: true })).catch((error: unknown) => {
    throw new GeosummlyError('BAD_INPUT', `Cannot write ${path}: ${messageOf(error)}`);
  });
  const write = async (line: object): Promise<void> => {
    if (!gzip.write(`${JSON.stringify(line)}\n`)) await once(gzip, 'drain');
  };
  let rowCount = 0;
  const dump = async (): Promise<void> => {
    await write({ format: FORMAT, schemaVersion: await schemaVersion(database) });
    await dumpTables(database, (batch) => {
      rowCount += batch.rows.length;
      return Promise.race([write(batch), written]);
    });
    gzip.end(`${JSON.stringify({ rowCount })}\n`);
  };
  try {
    await Promise.all([written, dump()]);
    await rename(draft, path);
    return rowCount;
  } catch (error) {
    gzip.destroy();
    await rm(draft, { force: true });
    throw error;
  }
}

/** Returns the number of rows. */
export async function restore(database: Database, path: string): Promise<number> {
  const version = await schemaVersion(database);
  const refuse = (cause: string): GeosummlyError =>
    new GeosummlyError('BAD_INPUT', `${path}: ${cause}. Nothing was restored.`);
  let rowCount = 0;

  async function* batches(): AsyncGenerator<RowBatch> {
    let header: { format?: string; schemaVersion?: number } | undefined;
    let expected: unknown;
    try {
      for await (const line of createInterface({
        input: connectStreams(createReadStream(path), createGunzip(), () => undefined),
      })) {
        const entry = JSON.parse(line) as object;
        if (!header) {
          header = entry;
          if (header.format !== FORMAT) throw refuse('not a geosummly backup');
          if (Number(header.schemaVersion) > version) throw refuse('it was written by a newer geosummly');
        } else if ('rowCount' in entry) {
          expected = entry.rowCount;
        } else {
          rowCount += (entry as RowBatch).rows.length;
          yield entry as RowBatch;
        }
      }
    } catch (error) {
      throw error instanceof GeosummlyError ? error : refuse(`not a whole geosummly backup (${messageOf(error)})`);
    }
    if (expected !== rowCount) throw refuse('the backup is cut short');
  }

  await restoreTables(database, batches());
  return rowCount;
}
