import { readdirSync } from 'node:fs';
import { basename, dirname, resolve } from 'node:path';
import type { FileRef } from '../sources/files/input-file.js';

const SHAPES = /\.shp(\.gz)?$/i;

/** The files that the user named, and the other parts of any shapefile among them. Only the command line looks around. */
export function localFiles(paths: readonly string[]): FileRef[] {
  const named = new Set(paths.map((path) => resolve(path)));
  const companions = paths.flatMap(companionsOf).filter((path) => !named.has(resolve(path)));
  return [...paths.map((path) => ({ path, name: path })), ...companions.map((path) => ({ path, name: path }))];
}

function companionsOf(path: string): string[] {
  if (!SHAPES.test(path)) return [];
  const stem = basename(path).replace(SHAPES, '');
  try {
    return readdirSync(dirname(path))
      .filter((name) => name.startsWith(stem) && /^\.(dbf|prj|cpg)(\.gz)?$/i.test(name.slice(stem.length)))
      .map((name) => path.slice(0, -basename(path).length) + name);
  } catch {
    // Opening the shapefile itself will say what is wrong with its folder.
    return [];
  }
}
