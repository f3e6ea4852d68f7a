import { expect, test } from 'vitest';
import { memoryCache } from '../../src/cache/memory-cache.js';
import { jsonOf } from '../../src/sources/http/failures.js';
import { HttpClient } from '../../src/sources/http/http-client.js';
import { Ledger } from '../../src/sources/http/ledger.js';
import { fakeTime, standIn } from '../support/stand-in.js';

const HOUR = 3_600_000;
const POLICY = { name: 'Provider', intervalMs: 0, timeoutMs: 30_000, retries: 3, lifetimeMs: HOUR, staleMs: 24 * HOUR };

async function setUp(handle: Parameters<typeof standIn>[0], policy = {}) {
  const [server, time, written, warnings] = [await standIn(handle), fakeTime(), [] as string[], [] as string[]];
  const store = memoryCache(time.now);
  const cache = {
    ...store,
    set: (...args: [string, unknown, number]) => (written.push(JSON.stringify(args)), store.set(...args)),
  };
  const client = new HttpClient({ ...time, userAgent: 'test', cache });
  const ask = (request = {}, call = {}) =>
    client.request(
      { ...POLICY, ...policy },
      { url: server.url, version: '1', read: jsonOf, ...request },
      { warn: (text) => warnings.push(text), ...call },
    );
  return { ...server, time, written, warnings, cache, ask };
}

test('requests to one provider keep their distance', async () => {
  const { ask, url, time } = await setUp(() => ({ body: 1 }), { intervalMs: 500 });
  await Promise.all([1, 2, 3].map((page) => ask({ url: `${url}/${page}` })));
  expect(time.sleeps).toEqual([500, 500]);
});

test('identical requests share one flight, even with nothing cached', async () => {
  const { ask, requests } = await setUp((_, number) => ({ body: number }), { lifetimeMs: 0 });
  expect((await Promise.all([ask(), ask(), ask()])).map(({ value }) => value)).toEqual([1, 1, 1]);
  expect(requests).toHaveLength(1);
});

test('a caller that gives up does not fail another on the same flight', async () => {
  const first = new AbortController();
  const { ask } = await setUp((_, number) => (number === 1 ? first.abort() : { body: 2 }));
  const [aborted, other] = await Promise.allSettled([ask({}, { signal: first.signal }), ask()]);
  expect(aborted).toMatchObject({ reason: { name: 'AbortError' } });
  expect(other).toMatchObject({ value: { value: 2 } });
});

test('retries back off, and then give up with the cause', async () => {
  const { ask, time } = await setUp(() => ({ status: 504, body: '<html><p>Too busy.</p></html>' }));
  await expect(ask()).rejects.toThrow(
    /^Provider \(127.0.0.1:\d+\): it answered 504: Too busy\. Gave up after 4 tries\.$/,
  );
  expect(time.sleeps).toEqual([1000, 2000, 4000]);
});

test.each([
  [{ 'retry-after': '7' }, 7000],
  [{ 'retry-after': 'Thu, 01 Jan 2026 00:01:00 GMT' }, 60_000],
  [{ 'x-rate-limit-reset': String(Date.UTC(2026, 0, 1, 0, 15) / 1000) }, 900_000],
  [{}, 30_000],
])('a 429 with %o waits %d ms', async (headers, wait) => {
  const { ask, time } = await setUp((_, number) => (number === 1 ? { status: 429, headers } : { body: 1 }), {
    throttling: { statuses: [429], waitMs: 30_000 },
  });
  expect((await ask()).value).toBe(1);
  expect(time.sleeps).toEqual([wait]);
});

test('a wait of hours is reported instead of sat out, and a 400 is not retried', async () => {
  const { ask, requests } = await setUp((_, number) =>
    number === 1 ? { status: 429, headers: { 'retry-after': '7200' } } : { status: 400 },
  );
  await expect(ask()).rejects.toThrow('It asks to wait 120 minutes.');
  await expect(ask()).rejects.toThrow('it answered 400');
  expect(requests).toHaveLength(2);
});

test('a reply that stalls times out', async () => {
  const { ask } = await setUp((_, __, response) => void response.write('{'), { timeoutMs: 50, retries: 0 });
  await expect(ask()).rejects.toThrow('did not answer within 0.05 s');
});

test('a dropped connection and a body cut short are retried, and never cached', async () => {
  const { ask, written } = await setUp((_, number, response) =>
    number === 1 ? void response.destroy() : { body: number === 2 ? '[1,' : [1] },
  );
  expect((await ask()).value).toEqual([1]);
  expect(written).toHaveLength(1);
});

test.each([
  [{}, HOUR],
  [{ 'cache-control': 'max-age=60', age: '10' }, 50_000],
  [{ 'cache-control': 'max-age=999999' }, HOUR],
  [{ date: 'Thu, 01 Jan 2026 00:00:00 GMT', expires: 'Thu, 01 Jan 2026 00:02:00 GMT' }, 120_000],
])('a reply with %o is fresh for %d ms', async (headers, lifetime) => {
  const { ask, time } = await setUp((_, number) => ({ headers, body: number }));
  await ask();
  time.at += lifetime - 1;
  expect(await ask()).toEqual({ value: 1, from: 'cache' });
  time.at += 1;
  expect(await ask()).toEqual({ value: 2, from: 'provider' });
});

test.each([
  ['no-store', { 'cache-control': 'no-store' }, {}, {}],
  ['a policy without a lifetime', {}, { lifetimeMs: 0 }, {}],
  ['the cache turned off', {}, {}, { cache: false }],
])('nothing is stored with %s', async (_, headers, policy, call) => {
  const { ask, written } = await setUp((_, number) => ({ headers, body: number }), policy);
  expect([(await ask({}, call)).value, (await ask({}, call)).value, written]).toEqual([1, 2, []]);
});

test('an old reply is revalidated by its ETag, and is then fresh again', async () => {
  const { ask, time } = await setUp(({ headers }) =>
    headers['if-none-match'] === '"a"' ? { status: 304 } : { headers: { etag: '"a"' }, body: 5 },
  );
  await ask();
  time.at += 2 * HOUR;
  expect([await ask(), await ask()]).toEqual([
    { value: 5, from: 'revalidated' },
    { value: 5, from: 'cache' },
  ]);
});

test.each([
  ['stands in for a provider that is down', {}, 503, 2 * HOUR, 'stale'],
  ['is not used for ever', {}, 503, 26 * HOUR, 'failed'],
  ['does not hide a refusal', {}, 401, 2 * HOUR, 'failed'],
  ['is not used against must-revalidate', { 'cache-control': 'must-revalidate' }, 503, 2 * HOUR, 'failed'],
])('a stale reply %s', async (_, headers, status, age, outcome) => {
  const { ask, time } = await setUp((_, number) => (number === 1 ? { headers, body: 5 } : { status }));
  await ask();
  time.at += age;
  expect(
    await ask().then(
      ({ from }) => from,
      () => 'failed',
    ),
  ).toBe(outcome);
});

test('keys reach the provider, and no cache key, warning or error', async () => {
  const { ask, url, requests, written, warnings } = await setUp(({ url, headers }, number) =>
    number === 1
      ? { body: 1 }
      : { status: 500, body: { message: `Bad ${url.search} ${headers.authorization} ${headers['x-key']}` } },
  );
  const keyed = (path: string, key: string) => ({
    url: `${url.replace('//', `//me:${key}-a@`)}/${path}?apikey=${key}-b`,
    secretHeaders: { 'x-key': `${key}-c` },
  });
  await ask(keyed('one', 'SECRET'));
  expect(requests[0].url.search).toBe('?apikey=SECRET-b');
  expect(requests[0].headers).toMatchObject({ authorization: `Basic ${btoa('me:SECRET-a')}`, 'x-key': 'SECRET-c' });
  expect((await ask(keyed('one', 'ROTATED'))).from).toBe('cache');
  const error = await ask(keyed('two', 'SECRET')).catch((thrown) => thrown);
  expect(error.message).toContain('Bad ?apikey=[key] Basic [key] [key]');
  expect([error.stack, written, warnings].join()).not.toContain('SECRET');
});

test('a key does not follow a redirect', async () => {
  const other = await standIn(() => ({ body: 1 }));
  const { ask } = await setUp(() => ({ status: 302, headers: { location: other.url } }));
  await expect(ask({ secretHeaders: { 'x-key': 'SECRET' } })).rejects.toThrow('a redirect');
  expect(other.requests).toEqual([]);
});

test('a cache that fails costs one warning', async () => {
  const { ask, cache, warnings } = await setUp(() => ({ body: 1 }));
  cache.get = cache.set = () => Promise.reject(new Error('down'));
  expect([(await ask()).value, (await ask()).value]).toEqual([1, 1]);
  expect(warnings).toEqual(['The cache cannot be used, so requests may be repeated (down).']);
});

test('a ledger holds what the cache may not, until it is cleared', async () => {
  const { ask } = await setUp((_, number) => ({ body: number }), { lifetimeMs: 0 });
  const store = memoryCache();
  await ask({}, { ledger: new Ledger(store, 'run', HOUR) });
  const ledger = new Ledger(store, 'run', HOUR);
  expect(await ask({}, { ledger })).toEqual({ value: 1, from: 'ledger' });
  await ledger.clear();
  expect(await ask({}, { ledger })).toEqual({ value: 2, from: 'provider' });
});
