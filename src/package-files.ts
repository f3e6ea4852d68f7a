import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

function findRoot(folder: string): string {
  return existsSync(join(folder, 'package.json')) || dirname(folder) === folder ? folder : findRoot(dirname(folder));
}

const root = findRoot(dirname(fileURLToPath(import.meta.url)));

/** The path of a file that ships with the package, whether this code runs from `src/` or from the bundle. */
export function packageFile(...path: string[]): string {
  return join(root, ...path);
}

/** The built script of a worker thread: `name` is that of a `src/…/<name>.worker.ts` file. */
export function workerScript(name: string): string {
  return packageFile('dist', `${name}.worker.js`);
}

export function packageVersion(): string {
  return (JSON.parse(readFileSync(packageFile('package.json'), 'utf8')) as { version: string }).version;
}
