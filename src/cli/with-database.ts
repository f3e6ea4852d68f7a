import { join } from 'node:path';
import type { Settings } from '../app/settings/settings.js';
import type { Database } from '../db/database.js';
import { inputFile, inputFolder } from './command-files.js';
import { progress } from './terminal.js';

/** Opens the database for one command. Its code is loaded only here, so that commands without one start fast. */
export async function withDatabase<T>(use: (database: Database, settings: Settings) => Promise<T>): Promise<T> {
  const [{ readSettings }, { openDatabase }] = await Promise.all([
    import('../app/settings/settings.js'),
    import('../db/open-database.js'),
  ]);
  const settings = readSettings(process.env);
  inputFolder(join(settings.dataDir, 'postgres'));
  for (const name of ['lock', 'owner.json', 'token']) inputFile(join(settings.dataDir, name));
  const database = await openDatabase({ ...settings, progress });
  try {
    return await use(database, settings);
  } finally {
    await database.close();
  }
}
