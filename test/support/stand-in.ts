import { once } from 'node:events';
import { createServer, type IncomingHttpHeaders, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';
import { onTestFinished } from 'vitest';

export interface Received {
  method: string;
  url: URL;
  headers: IncomingHttpHeaders;
  body: string;
}

export interface Scripted {
  status?: number;
  headers?: Record<string, string>;
  /** Anything but text or bytes is sent as JSON. */
  body?: unknown;
}

/** A provider on a free loopback port, until the test ends. A handler that returns nothing answers by itself, or never. */
export async function standIn(
  handle: (request: Received, number: number, response: ServerResponse) => Scripted | void,
) {
  const requests: Received[] = [];
  const server = createServer(async (incoming, response) => {
    const request = {
      method: incoming.method!,
      url: new URL(incoming.url!, url),
      headers: incoming.headers,
      body: await text(incoming),
    };
    const reply = handle(request, requests.push(request), response);
    if (!reply) return;
    const { status = 200, headers, body = '' } = reply;
    response
      .writeHead(status, headers)
      .end(typeof body === 'string' || body instanceof Uint8Array ? body : JSON.stringify(body));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  onTestFinished(() => void server.close().closeAllConnections());
  return { url, requests };
}

/** A clock that moves only when someone sleeps or the test says so. */
export function fakeTime() {
  const time = {
    at: Date.UTC(2026, 0, 1),
    sleeps: [] as number[],
    now: () => time.at,
    random: () => 1,
    async sleep(milliseconds: number) {
      time.sleeps.push(milliseconds);
      time.at += milliseconds;
    },
  };
  return time;
}
