// PGlite unpacks an extension's whole archive into memory at every start, and compiles each library in it. Two thirds
// of PostGIS's are rasters, topology and upgrade scripts, so a copy without those is kept beside the database.

import { readdir, readFile, rename, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { gunzip, gzip } from 'node:zlib';
import type { Extension } from '@electric-sql/pglite';
import { postgis } from '@electric-sql/pglite-postgis';

const NEEDED =
  /^(lib\/postgresql\/postgis-\d+\.so|share\/proj\/.+|share\/postgresql\/extension\/postgis(\.control|--[\d.]+\.sql))$/;
const COPY_NAME = /^postgis-\w+\.tar\.gz/;
const TAR_BLOCK = 512;
const CHUNK_BYTES = 2 ** 24;

/** The PostGIS extension, loaded from a trimmed copy of its archive in `folder`, which the caller has locked. */
export async function trimmedPostgis(folder: string): Promise<Extension> {
  const archive = await readFile(new URL('postgis.tar.gz', import.meta.resolve('@electric-sql/pglite-postgis')));
  const bundlePath = pathToFileURL(await trimmedCopy(archive, folder));
  return {
    name: postgis.name,
    setup: async (pglite, options) => ({ ...(await postgis.setup(pglite, options)), bundlePath }),
  };
}

async function trimmedCopy(archive: Buffer, folder: string): Promise<string> {
  // A gzip file ends with the checksum and length of its content, so another PostGIS gets another name.
  const name = `postgis-${archive.subarray(-8).toString('hex')}.tar.gz`;
  const path = join(folder, name);
  const copies = (await readdir(folder)).filter((file) => COPY_NAME.test(file));
  if (copies.includes(name)) return path;

  for (const outdated of copies) await rm(join(folder, outdated));
  const tar = await promisify(gunzip)(archive, { chunkSize: CHUNK_BYTES });
  // PGlite takes nothing but gzip. Level 0 only wraps the bytes, which is quickest both ways.
  const copy = await promisify(gzip)(neededEntries(tar), { level: 0, chunkSize: CHUNK_BYTES });
  await writeFile(`${path}.part`, copy, { flush: true });
  await rename(`${path}.part`, path);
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
