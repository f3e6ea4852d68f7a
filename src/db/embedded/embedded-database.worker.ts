// Runs the embedded database off the main thread, behind a local socket that `pg` connects to.

import { once } from 'node:events';
import { existsSync, renameSync, rmSync } from 'node:fs';
import { createServer } from 'node:net';
import { parentPort, workerData, type MessagePort } from 'node:worker_threads';
import { startEngine } from './engine.js';
import { Switchboard } from './switchboard.js';

const { folder, socketPath } = workerData as { folder: string; socketPath: string };
const parent = parentPort as MessagePort;

// A first start that is cut short must not leave half a database, so it is made aside and then moved into place.
if (!existsSync(folder)) {
  const draft = `${folder}.new`;
  rmSync(draft, { recursive: true, force: true });
  await (await startEngine(draft)).close();
  renameSync(draft, folder);
}

const switchboard = new Switchboard(await startEngine(folder), () => startEngine(folder));
const server = createServer((socket) => switchboard.accept(socket));
await once(server.listen(socketPath), 'listening');
parent.postMessage('ready');

await once(parent, 'message');
server.close();
await switchboard.close();
parent.postMessage('closed');
