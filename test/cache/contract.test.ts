import { randomBytes } from 'node:crypto';
import { connect } from 'node:net';
import { once } from 'node:events';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { databaseCache } from '../../src/app/sampling/database-cache.js';
import { readSettings } from '../../src/app/settings/settings.js';
import type { Cache } from '../../src/cache/cache.js';
import { folderCache } from '../../src/cache/folder-cache.js';
import { memoryCache } from '../../src/cache/memory-cache.js';
import { sharedCache } from '../../src/cache/shared-cache.js';
import { openDatabase } from '../../src/db/open-database.js';
import { CACHE_SERVERS, startCacheServer } from '../support/cache-servers.js';
import { onBothDatabases } from '../support/databases.js';
import { describeWith } from '../support/requirements.js';
import { scratchFolder } from '../support/scratch.js';
import { fakeTime } from '../support/stand-in.js';

const DAY = 86_400_000;

/** What every store must do. `corrupt` overwrites an entry behind the store's back. */
function contract(open: (now: () => number) => Cache | Promise<Cache>, corrupt?: (key: string) => Promise<unknown>) {
  const time = fakeTime();
  let cache: Cache;
  beforeAll(async () => void (cache = await open(time.now)));
  afterAll(() => cache.close());

  test('gives back a copy of any plain data', async () => {
    for (const value of [{ a: [1, null], text: 'Caffè \0 \ud800 🍕' }, ':base64:AA==', '', 0, false, null]) {
      await cache.set('value', value, DAY);
      expect(await cache.get('value')).toEqual(value);
    }
    const list = [1];
    await cache.set('list', list, DAY);
    list.push(2);
    expect(await cache.get('list')).toEqual([1]);
  });

  test('has nothing for an unknown or deleted key', async () => {
    await cache.set('gone', 1, DAY);
    await cache.delete('gone');
    await cache.delete('unknown');
    expect([await cache.get('gone'), await cache.get('unknown')]).toEqual([undefined, undefined]);
  });

  test.each([500, 60 * DAY])('keeps an entry for %d ms and no longer', async (lifetime) => {
    await cache.set('timed', 'x', lifetime);
    time.at += lifetime - 1;
    expect(await cache.get('timed')).toBe('x');
    time.at += 1;
    expect(await cache.get('timed')).toBeUndefined();
  });

  test('holds megabytes that do not compress', async () => {
    const large = randomBytes(2_000_000).toString('base64');
    await cache.set('large', large, DAY);
    expect((await cache.get('large')) === large).toBe(true);
  });

  test('keeps apart many keys written at once', async () => {
    const numbers = Array.from({ length: 40 }, (_, i) => i);
    await Promise.all(numbers.map((i) => cache.set(`many:${i}`, i, DAY)));
    expect(await Promise.all(numbers.map((i) => cache.get(`many:${i}`)))).toEqual(numbers);
  });

  if (!corrupt) return;
  test('takes an entry that cannot be read for a missing one', async () => {
    await cache.set('broken', 1, DAY);
    await corrupt('broken');
    expect(await cache.get('broken')).toBeUndefined();
  });
}

describe('memory', () => {
  contract(memoryCache);

  test('drops what was used longest ago', async () => {
    const cache = memoryCache(Date.now, 250);
    for (const key of ['a', 'b', 'c']) await cache.set(key, key.repeat(100), DAY);
    expect([await cache.get('a'), await cache.get('c')]).toEqual([undefined, 'c'.repeat(100)]);
  });
});

describe('folder', () => contract((now) => folderCache(scratchFolder(), now)));

onBothDatabases('database', (env) => {
  let database;
  beforeAll(async () => void (database = await openDatabase(readSettings(env))));
  afterAll(() => database.close());
  contract(
    (now) => databaseCache(database, now),
    (key) => database.pool.query(`update cache_entries set value = '{' where key = $1`, [key]),
  );
});

for (const kind of ['redis', 'memcache'] as const) {
  describeWith(CACHE_SERVERS[kind], kind, () => {
    let server;
    beforeAll(async () => void (server = await startCacheServer(kind)));
    afterAll(() => server.stop());
    contract(
      (now) => sharedCache(server.url, now),
      async (key) => {
        const socket = connect(server.port, '127.0.0.1');
        socket.write(kind === 'redis' ? `SET geosummly::${key} x\r\n` : `set geosummly:${key} 0 0 1\r\nx\r\n`);
        await once(socket, 'data');
        socket.destroy();
      },
    );

    test('rejects while the server is down, and works again once it is back', async () => {
      const own = await startCacheServer(kind);
      const cache = await sharedCache(own.url);
      await cache.set('a', 1, DAY);
      await own.stop();
      await expect(cache.get('a')).rejects.toThrow();
      await expect(cache.set('a', 2, DAY)).rejects.toThrow();
      const again = await startCacheServer(kind, own.port);
      try {
        await cache.set('a', 3, DAY);
        expect(await cache.get('a')).toBe(3);
      } finally {
        await cache.close();
        await again.stop();
      }
    });
  });
}
