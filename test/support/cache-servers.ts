import { spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { connect, createServer, type AddressInfo } from 'node:net';
import { setTimeout } from 'node:timers/promises';
import { program } from './requirements.js';
import { scratchFolder } from './scratch.js';

export const CACHE_SERVERS = {
  redis: { ...program('redis-server'), args: (port: string) => ['--port', port, '--bind', '127.0.0.1', '--save', ''] },
  memcache: {
    ...program('memcached'),
    args: (port: string) => ['-p', port, '-l', '127.0.0.1', '-U', '0', '-u', 'nobody'],
  },
};

export async function freePort() {
  const probe = createServer();
  await once(probe.listen(0, '127.0.0.1'), 'listening');
  const { port } = probe.address() as AddressInfo;
  await once(probe.close(), 'close');
  return port;
}

export async function untilListening(child: ChildProcess, port: number) {
  for (let listening = false; !listening; await setTimeout(20)) {
    if (child.exitCode !== null) throw new Error(`${child.spawnfile} did not start`);
    const socket = connect(port, '127.0.0.1');
    listening = await once(socket, 'connect').then(Boolean, () => false);
    socket.destroy();
  }
}

/** A real Redis or Memcached on a loopback port. */
export async function startCacheServer(kind: keyof typeof CACHE_SERVERS, wantedPort?: number) {
  const port = wantedPort ?? (await freePort());
  const { path, args } = CACHE_SERVERS[kind];
  const child = spawn(path, args(String(port)), { cwd: scratchFolder(), stdio: 'ignore' });
  const ended = once(child, 'exit');
  await untilListening(child, port);
  return { port, url: `${kind}://127.0.0.1:${port}`, stop: () => (child.kill('SIGKILL'), ended) };
}
