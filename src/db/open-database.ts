import { GeosummlyError, messageOf } from '../errors.js';
import { connect, type Database } from './database.js';
import { migrate } from './migrate.js';

export interface OpenOptions {
  /** A PostgreSQL server with PostGIS. Without it, the embedded database in `dataDir` is used. */
  readonly databaseUrl?: string;
  readonly dataDir: string;
  /** For a long-lived process: lets commands use its embedded database while it holds the folder. */
  readonly share?: boolean;
  readonly progress?: (message: string) => void;
}

/** Opens the database and brings its schema up to date. */
export async function openDatabase({
  databaseUrl,
  dataDir,
  share = false,
  progress = () => undefined,
}: OpenOptions): Promise<Database> {
  if (databaseUrl) return migrated(await openServer(databaseUrl));
  const { openEmbedded } = await import('./embedded/open-embedded.js');
  const embedded = await openEmbedded(dataDir, share, progress);
  const connected = connect({ kind: 'embedded', socketPath: embedded.socketPath });
  const database = await migrated({ ...connected, close: () => connected.close().finally(() => embedded.close()) });
  embedded.offer();
  return database;
}

async function migrated(database: Database): Promise<Database> {
  try {
    await migrate(database);
    return database;
  } catch (error) {
    await database.close();
    throw error;
  }
}

const ADVICE: Record<string, string | undefined> = {
  '3D000': 'Create the database, for example with createdb, or correct its name in DATABASE_URL.',
  '28P01': 'Correct the user and password in DATABASE_URL.',
  '28000': 'Correct the user in DATABASE_URL, or allow it in pg_hba.conf.',
};

async function openServer(url: string): Promise<Database> {
  const database = connect({ kind: 'server', url });
  try {
    await database.pool.query('select 1');
    return database;
  } catch (error) {
    await database.close();
    const { code = '' } = error as { code?: string };
    const { host, pathname } = URL.parse(url) ?? { host: '', pathname: '' };
    const advice =
      ADVICE[code] ?? 'Start the server or correct DATABASE_URL, or unset it to use the embedded database.';
    throw new GeosummlyError(
      'UNAVAILABLE',
      `Cannot connect to PostgreSQL at ${host}${pathname}: ${messageOf(error) || code}. ${advice}`,
    );
  }
}
