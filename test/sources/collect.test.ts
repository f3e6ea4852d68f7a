import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { collectPosts } from '../../src/app/sampling/collect-posts.js';
import { readSettings } from '../../src/app/settings/settings.js';
import { boxOf } from '../support/cities.js';
import { runCli, startCli } from '../support/cli.js';
import { scratchFile } from '../support/scratch.js';
import { fakeTime, standIn } from '../support/stand-in.js';
import { importContent, venuesOf } from '../support/venue-files.js';

const BBOX = '9,45,9.1,45.1';
const ENV = { GEOSUMMLY_X_TOKEN: 'x-secret', GEOSUMMLY_X_RATE: '1000' };
const post = (id: number, x = 9.05) => ({
  id: String(id),
  text: 'Ciao',
  geo: { coordinates: { type: 'Point', coordinates: [x, 45.05] } },
});
const line = (id: number) => `${JSON.stringify({ data: post(id) })}\r\n`;
const idsIn = (path: string) =>
  [...readFileSync(path, 'utf8').matchAll(/^\{"data":\{"id":"(\d+)".*\}$/gm)].map(([, id]) => Number(id));

function collect(endpoint: string, out: string, options = {}, dependencies = {}) {
  const all = { settings: readSettings(ENV), surroundings: fakeTime(), ...dependencies };
  return collectPosts({ endpoint, out, box: boxOf(BBOX), acceptTerms: true, ...options }, all);
}

/** X's filtered stream, with a rule of someone else's. `onConnect` writes to each connection in turn. */
async function streamStandIn(onConnect: (response, number: number) => unknown, opens = true) {
  const state = { rules: [{ id: '1', value: 'cats', tag: 'theirs' }], added: [] as string[], connections: 0 };
  const server = await standIn(({ url, method, body }, number, response) => {
    if (url.pathname === '/2/tweets/search/stream') {
      if (state.rules.length < 2) return { status: 409 };
      if (opens) response.flushHeaders();
      return onConnect(response, ++state.connections);
    }
    const { add = [], delete: { ids = [] } = {} } = method === 'POST' ? JSON.parse(body) : {};
    state.added.push(...add.map(({ value }) => value));
    state.rules = [
      ...state.rules.filter(({ id }) => !ids.includes(id)),
      ...add.map((rule) => ({ ...rule, id: `r${number}` })),
    ];
    return { body: { data: state.rules, meta: {} } };
  });
  return { ...server, state };
}

test('search follows pages through a rate limit, and its file can be summarized', async () => {
  const place = { id: 'p', name: 'Duomo', place_type: 'poi', geo: { bbox: [9.01, 45.01, 9.01, 45.01] } };
  const { url, requests } = await standIn(({ url }, number) => {
    if (number === 2) return { status: 429, body: { title: 'Too Many Requests' } };
    return url.searchParams.get('next_token') === 'more'
      ? { body: { data: [{ id: '4', text: '', geo: { place_id: 'p' } }], includes: { places: [place] }, meta: {} } }
      : { body: { data: [post(1), post(2, 12), { id: '3', text: '' }], meta: { next_token: 'more' } } };
  });
  const out = scratchFile('posts.jsonl', '');
  expect(await collect(url, out)).toEqual({ saved: 2, skipped: { 'outside the box': 1, 'not geotagged': 1 } });
  expect(requests[0].url.searchParams.get('query')).toBe('bounding_box:[9 45 9.1 45.1]');
  expect(requests[0].headers.authorization).toBe('Bearer x-secret');
  expect(venuesOf(await importContent(readFileSync(out), { box: boxOf(BBOX) }))).toMatchObject([
    { id: '1' },
    { id: '4', name: 'Duomo', longitude: 9.01 },
  ]);
});

test('a large box is asked for in parts of 25 miles, within the length of a query', async () => {
  const { url, requests } = await standIn(() => ({ body: { meta: { result_count: 0 } } }));
  await collect(url, scratchFile('posts.jsonl', ''), { box: boxOf('9,45,11,46') });
  const queries = requests.map((request) => request.url.searchParams.get('query')!);
  expect(queries.join(' OR ').split(' OR ')).toHaveLength(15);
  expect(Math.max(...queries.map(({ length }) => length))).toBeLessThanOrEqual(512);
});

test('posts are added to the file once, and are kept when the quota runs out', async () => {
  const { url, requests } = await standIn((_, number) =>
    number === 1
      ? { body: { data: [post(1), post(2)], meta: { next_token: 'more' } } }
      : { status: 429, body: { title: 'UsageCapExceeded' } },
  );
  const out = scratchFile('posts.jsonl', `${JSON.stringify({ data: post(1) })}\n{"data":{"id`);
  await expect(collect(url, out)).rejects.toThrow(/usage cap is reached\. The 1 posts so far are in/);
  expect([idsIn(out), requests.length]).toEqual([[1, 2], 2]);
  await expect(collect(url, scratchFile('thesis.txt', 'Chapter 1'))).rejects.toThrow('something other than posts');
});

test('posts tagged only with a city are not counted, and reading stops at a budget', async () => {
  const city = { id: 'c', name: 'Milan', place_type: 'city', geo: { bbox: [9, 45, 9.1, 45.1] } };
  let read = 0;
  const { url } = await standIn(({ url }) => {
    const ids = Array.from({ length: Number(url.searchParams.get('max_results')) }, () => ++read);
    const data = ids.map((id) => (id % 10 === 0 ? post(id) : { id: String(id), text: '', geo: { place_id: 'c' } }));
    return { body: { data, includes: { places: [city] }, meta: { next_token: 'more' } } };
  });
  const out = scratchFile('posts.jsonl', '');
  expect(await collect(url, out, { maxReads: 30 })).toEqual({
    saved: 3,
    skipped: { 'tagged with an area, not a point': 27 },
  });
  expect((await importContent(readFileSync(out), { box: boxOf(BBOX) })).report).toMatchObject({ read: 3, used: 3 });
  await expect(collect(url, out)).rejects.toThrow(/Stopped after reading 1000 posts.* The 100 posts so far/);
  expect(read).toBe(1030);
});

test('a run that ends while X makes it wait removes its rules, and fails', async () => {
  const { url, state } = await streamStandIn(() => ({ status: 429, headers: { 'retry-after': '900' } }), false);
  const stopping = new AbortController();
  const progress = (message) => message.includes('Trying again') && stopping.abort();
  await expect(
    collect(
      url,
      scratchFile('posts.jsonl', ''),
      { stream: true },
      { signal: stopping.signal, progress, surroundings: {} },
    ),
  ).rejects.toThrow(/ended before X served it.* 429/);
  expect(state).toMatchObject({ added: [expect.any(String)], rules: [{ tag: 'theirs' }] });
});

test('rules that cannot be removed are a failure', async () => {
  const rules = [];
  const { url } = await standIn(({ url, body }) => {
    if (body.includes('add')) rules.push({ id: '7', tag: 'geosummly' });
    if (url.pathname.endsWith('stream')) return { body: line(1) };
    return body.includes('delete') ? { status: 400 } : { body: { data: rules } };
  });
  await expect(collect(url, scratchFile('posts.jsonl', ''), { stream: true, max: 1 })).rejects.toThrow(
    /could not be removed.* The 1 posts so far/,
  );
});

test('the stream is joined again after a drop and after silence', async () => {
  const { url, state } = await streamStandIn((response, number) => {
    if (number === 1) response.end(`\r\n${line(1)}{"data":{"id":"9"`);
    else response.write(line(number) + (number === 2 ? '' : line(3) + line(4)));
  });
  const out = scratchFile('posts.jsonl', '');
  await collect(url, out, { stream: true, max: 4 }, { silenceMs: 300 });
  expect(idsIn(out)).toEqual([1, 2, 3, 4]);
  expect(state).toMatchObject({ added: ['bounding_box:[9 45 9.1 45.1]'], rules: [{ tag: 'theirs' }] });
});

test('geosummly collect needs consent, and ends cleanly at Ctrl-C', async () => {
  const { url, state } = await streamStandIn(
    (response) => void response.write(Array.from({ length: 100 }, (_, i) => line(i)).join('')),
  );
  const out = scratchFile('posts.jsonl', '');
  const args = ['collect', '--stream', '--bbox', BBOX, '--out', out, '--endpoint', url];
  expect(await runCli(args, ENV)).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/X's terms.*--accept-terms/),
  });
  const run = startCli([...args, '--accept-terms'], ENV);
  await run.waitFor(/100 posts saved/);
  expect(await run.stop('SIGINT')).toMatchObject({ status: 0, stdout: `Saved 100 posts to ${out}\n` });
  expect([idsIn(out).length, state.rules.length]).toEqual([100, 1]);
});
