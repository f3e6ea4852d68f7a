// PGlite unpacks an extension's whole archive into memory at every start, and compiles each library in it. Two thirds
// of PostGIS's are rasters, topology and upgrade scripts, so a copy without those is kept beside the database.

import { readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { gunzipSync, gzipSync } from 'node:zlib';
import type { Extension } from '@electric-sql/pglite';
import { postgis } from '@electric-sql/pglite-postgis';

const NEEDED =
  /^(lib\/postgresql\/postgis-\d+\.so|share\/proj\/.+|share\/postgresql\/extension\/postgis(\.control|--[\d.]+\.sql))$/;
const COPY_NAME = /^postgis-\w+\.tar\.gz/;
const TAR_BLOCK = 512;

/** The PostGIS extension, loaded from a trimmed copy of its archive in `folder`, which the caller has locked. */
export function trimmedPostgis(folder: string): Extension {
  return {
    name: postgis.name,
    async setup(pglite, options) {
      const setup = await postgis.setup(pglite, options);
      return { ...setup, bundlePath: pathToFileURL(trimmedCopy(readFileSync(setup.bundlePath), folder)) };
    },
  };
}

function trimmedCopy(archive: Buffer, folder: string): string {
  // A gzip file ends with the checksum and length of its content, so another PostGIS gets another name.
  const name = `postgis-${archive.subarray(-8).toString('hex')}.tar.gz`;
  const path = join(folder, name);
  const copies = readdirSync(folder).filter((file) => COPY_NAME.test(file));
  if (copies.includes(name)) return path;

  for (const outdated of copies) rmSync(join(folder, outdated));
  writeFileSync(`${path}.part`, gzipSync(neededEntries(gunzipSync(archive)), { level: 1 }), { flush: true });
  renameSync(`${path}.part`, path);
  return path;
}

/** A tar entry is a header block, with the name at 0 and the size in octal at 124, then its content in whole blocks. */
function neededEntries(tar: Buffer): Buffer {
  const entries: Buffer[] = [];
  let start = 0;
  while (start < tar.length && tar[start] !== 0) {
    const [name] = tar.toString('latin1', start, start + 100).split('\0');
    const size = parseInt(tar.toString('latin1', start + 124, start + 136), 8);
    const end = start + TAR_BLOCK * (1 + Math.ceil(size / TAR_BLOCK));
    if (NEEDED.test(name)) entries.push(tar.subarray(start, end));
    start = end;
  }
  return Buffer.concat([...entries, Buffer.alloc(2 * TAR_BLOCK)]);
}
