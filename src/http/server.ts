import { once } from 'node:events';
import { createServer, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { destination, pino } from 'pino';
import { ensureDemo } from '../app/demo.js';
import type { Settings } from '../app/settings.js';
import type { Database } from '../db/database.js';
import { openDatabase } from '../db/open-database.js';
import { GeosummlyError, messageOf } from '../errors.js';
import { Iris } from '../rdf/iris.js';
import { createHandler, type Handler } from './handler.js';
import { send } from './route.js';

export interface ServerOptions {
  readonly settings: Settings;
  readonly port: number;
  readonly host: string;
  readonly demo?: boolean;
  readonly progress: (message: string) => void;
}

export interface RunningServer {
  /** Where it listens, which need not be its public address. */
  readonly url: string;
  close(): Promise<void>;
}

/** Takes the port first, so that a busy one is reported at once, and answers 503 until the database is ready. */
export async function startServer({ settings, port, host, demo, progress }: ServerOptions): Promise<RunningServer> {
  let handler: Handler | undefined;
  let database: Database | undefined;
  const server = createServer((request, response) => {
    if (handler) handler.handle(request, response);
    else send(response.setHeader('retry-after', 2), 503, 'text/plain', 'geosummly is starting.\n');
  });
  const url = await listen(server, port, host);
  const close = async (): Promise<void> => {
    server.close().closeAllConnections();
    await handler?.close();
    await database?.close();
  };

  try {
    database = await openDatabase({ ...settings, share: true, progress });
    if (demo) await ensureDemo(database, progress);
    handler = createHandler({ database, settings, iris: new Iris(settings.baseUrl ?? url), log: pino(destination(2)) });
  } catch (error) {
    await close();
    throw error;
  }
  return { url, close };
}

async function listen(server: Server, port: number, host: string): Promise<string> {
  try {
    await once(server.listen(port, host), 'listening');
  } catch (error) {
    const busy = (error as NodeJS.ErrnoException).code === 'EADDRINUSE';
    throw new GeosummlyError(
      'UNAVAILABLE',
      busy
        ? `Port ${port} is in use. Choose another with --port.`
        : `Cannot listen on ${host}:${port}: ${messageOf(error)}`,
    );
  }
  const name = ['0.0.0.0', '::'].includes(host) ? 'localhost' : host.includes(':') ? `[${host}]` : host;
  return `http://${name}:${(server.address() as AddressInfo).port}`;
}
