import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { onTestFinished } from 'vitest';
import { freePort, untilListening } from './cache-servers.js';
import { program } from './requirements.js';
import { scratchFile } from './scratch.js';

export const pgbouncer = program('pgbouncer');

/** Debian's PgBouncer in front of a database, until the test ends. Returns the address through it. */
export async function pooled(databaseUrl: string, mode: 'session' | 'transaction', poolSize: number) {
  const { hostname, port: serverPort, pathname, username, password } = new URL(databaseUrl);
  const port = await freePort();
  const server = `host=${hostname} port=${serverPort || 5432} dbname=${pathname.slice(1)} user=${username}`;
  const config = [
    '[databases]',
    `pooled = ${server}${password && ` password=${decodeURIComponent(password)}`}`,
    '[pgbouncer]',
    'listen_addr = 127.0.0.1',
    `listen_port = ${port}`,
    'unix_socket_dir =',
    'auth_type = any',
    `pool_mode = ${mode}`,
    `default_pool_size = ${poolSize}`,
  ];
  // It refuses to run as root.
  const user = process.getuid?.() === 0 ? ['-u', 'nobody'] : [];
  const child = spawn(pgbouncer.path, [...user, scratchFile('pgbouncer.ini', config.join('\n'))], { stdio: 'ignore' });
  const ended = once(child, 'exit');
  onTestFinished(() => (child.kill('SIGKILL'), ended));
  await untilListening(child, port);
  return `postgres://${username}@127.0.0.1:${port}/pooled`;
}
