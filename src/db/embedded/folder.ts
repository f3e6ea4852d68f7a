import { closeSync, mkdirSync, openSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { tryLock } from 'fs-native-extensions';
import { GeosummlyError, messageOf } from '../../errors.js';

/** What the process that holds a data folder tells the others. */
export interface FolderOwner {
  readonly pid: number;
  readonly socketPath: string;
  /** Whether it stays up, so that other processes may use its database. */
  readonly shared: boolean;
}

/**
 * Takes the folder for this process, or returns null if another has it. PGlite has no lock of its own, and two writers
 * lose committed rows. This one belongs to the operating system, which frees it however its owner ends.
 */
export function lockFolder(folder: string): { release(): void } | null {
  let fd: number;
  try {
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    fd = openSync(join(folder, 'lock'), 'a');
  } catch (error) {
    throw new GeosummlyError(
      'UNAVAILABLE',
      `Cannot use ${folder} as the data folder (${messageOf(error)}). Set GEOSUMMLY_DATA_DIR to a folder you can write to.`,
    );
  }
  if (tryLock(fd)) return { release: () => closeSync(fd) };
  closeSync(fd);
  return null;
}

export function readOwner(folder: string): FolderOwner | null {
  try {
    return JSON.parse(readFileSync(join(folder, 'owner.json'), 'utf8')) as FolderOwner;
  } catch {
    return null;
  }
}

export function writeOwner(folder: string, owner: FolderOwner): void {
  writeFileSync(join(folder, 'owner.json'), JSON.stringify(owner), { mode: 0o600 });
}
