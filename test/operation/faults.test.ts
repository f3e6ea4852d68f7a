import { setTimeout } from 'node:timers/promises';
import { describe, expect, onTestFinished, test } from 'vitest';
import { CACHE_SERVERS, startCacheServer } from '../support/cache-servers.js';
import { toCsv, town } from '../support/cities.js';
import { serveCli, startCli } from '../support/cli.js';
import { holdTable, newDatabase } from '../support/databases.js';
import { eventually, jobWhen, uploadVenues } from '../support/jobs.js';
import { ownPostgres, postgresPrograms } from '../support/own-postgres.js';
import { overpassReply } from '../support/providers.js';
import { describeWith, postgresServer } from '../support/requirements.js';
import { graphql, postGraphql, TOKEN, WITH_TOKEN } from '../support/site.js';
import { standIn } from '../support/stand-in.js';

const STATE =
  '{ region(slug: "town") { venueCount venues { totalCount } summary { id clusterCount clusters { totalCount } } summaries { totalCount } } }';
const townOf = (background) => ({ 'town.csv': toCsv(town({ background })) });

async function environment(kind, settings = {}) {
  const { env, drop } = await newDatabase(kind);
  onTestFinished(drop);
  return { ...env, GEOSUMMLY_TOKEN: TOKEN, ...settings };
}

async function serve(env, ...args) {
  const server = await serveCli(args, env);
  onTestFinished(() => server.stop('SIGKILL'));
  return server;
}

async function work(env) {
  const worker = startCli(['worker'], env);
  onTestFinished(() => worker.stop('SIGKILL'));
  await worker.waitFor(/waiting for jobs/);
  return worker;
}

const start = async (url, mutation) =>
  (await graphql(url, `mutation { started: ${mutation} { job { id } } }`, {}, WITH_TOKEN)).started.job.id;

describeWith(postgresServer, 'on PostgreSQL', () => {
  test('kill -9 during an import, and during a summary, leaves the previous summary whole; the job runs again', async () => {
    const env = await environment('server', { GEOSUMMLY_JOB_LEASE: '2' });
    const { url } = await serve(env, '--no-worker');
    let worker = await work(env);
    await jobWhen(url, await uploadVenues(url, 'town', townOf(1500)));

    for (const [table, submit] of [
      ['venues', () => uploadVenues(url, 'town', townOf(2000))],
      ['cluster_venues', () => start(url, 'summarize(region: "town", options: { grid: 33 })')],
    ]) {
      const before = await graphql(url, STATE);
      const hold = await holdTable(env, table);
      const id = await submit();
      await hold.untilBlocked();
      await worker.stop('SIGKILL');
      await hold.release();
      expect(
        await graphql(
          url,
          `
            ${STATE}
            # past the cache
          `,
        ),
      ).toEqual(before);

      worker = await work(env);
      const job = await jobWhen(url, id);
      expect(job).toMatchObject({ status: 'SUCCEEDED', attempts: 2 });
      expect((await graphql(url, STATE)).region).toMatchObject({
        venueCount: 2360,
        venues: { totalCount: 2360 },
        summary: job.summary,
      });
    }
  });

  test('a job cancelled through another process, in the middle of its write, stores nothing', async () => {
    const env = await environment('server');
    const [{ url }, worker] = await Promise.all([serve(env, '--no-worker'), work(env)]);
    const hold = await holdTable(env, 'clusters');
    const id = await uploadVenues(url, 'town', townOf(1500));
    await hold.untilBlocked();
    await start(url, `cancelJob(id: "${id}")`);
    await worker.waitFor(/"status":"cancelled","msg":"job ended"/);
    await hold.release();
    expect(await graphql(url, STATE)).toEqual({ region: null });
  });

  test('two servers and two workers, migrating at once, run each job once and never serve a stale summary', async () => {
    const env = await environment('blank');
    const [one, other, ...workers] = await Promise.all([
      serve(env, '--no-worker'),
      serve(env, '--no-worker'),
      work(env),
      work(env),
    ]);
    const ids = await Promise.all(
      [1, 2, 3, 4, 5, 6].map((n) => uploadVenues([one, other][n % 2].url, `town-${n}`, townOf(1000 + n))),
    );
    for (const id of ids) expect(await jobWhen(one.url, id)).toMatchObject({ status: 'SUCCEEDED', attempts: 1 });
    const started = workers.map(({ output }) =>
      Array.from(output.stderr.matchAll(/"job":"([^"]+)".*"job started"/g), ([, id]) => id),
    );
    expect(started.flat().sort()).toEqual(ids.toSorted());

    for (const [round, [writer, reader]] of [
      [one, other],
      [other, one],
      [one, other],
    ].entries()) {
      await graphql(reader.url, STATE);
      const { summary } = await jobWhen(writer.url, await uploadVenues(writer.url, 'town', townOf(1100 + round)));
      expect((await graphql(reader.url, STATE)).region.summary).toMatchObject(summary);
    }
  });

  test('SIGTERM ends a subscription, hands the running job back and exits with 0', async () => {
    const env = await environment('server');
    const [first, second] = await Promise.all([serve(env), serve(env, '--no-worker')]);
    const { summary } = await jobWhen(first.url, await uploadVenues(first.url, 'town', townOf(1500)));
    const id = await start(first.url, `evaluate(summary: "${summary.id}", matrices: 10000)`);
    await jobWhen(first.url, id, ['RUNNING']);
    const events = await postGraphql(
      first.url,
      `subscription { job(id: "${id}") { status } }`,
      {},
      { ...WITH_TOKEN, accept: 'text/event-stream' },
    );
    expect((await first.stop()).status).toBe(0);
    expect(await events.text()).toContain('RUNNING');
    expect((await jobWhen(second.url, id, ['QUEUED'])).attempts).toBe(1);
  });
});

describeWith(postgresPrograms, 'when PostgreSQL crashes under load', () => {
  test('the server says so, recovers by itself, and finishes the job', async () => {
    const postgres = await ownPostgres();
    onTestFinished(() => postgres.remove());
    const env = {
      DATABASE_URL: postgres.url,
      GEOSUMMLY_TOKEN: TOKEN,
      GEOSUMMLY_JOB_LEASE: '2',
      GEOSUMMLY_REQUESTS_PER_MINUTE: '0',
    };
    const server = await serve(env);
    await jobWhen(server.url, await uploadVenues(server.url, 'town', townOf(1500)));
    const hold = await holdTable(env, 'venues');
    const id = await uploadVenues(server.url, 'town', townOf(2000));
    await hold.untilBlocked();

    const outcomes = new Set();
    let loading = true;
    const load = [1, 2, 3].map(async (client) => {
      for (let i = 0; loading && i < 20_000; i++) {
        const { data, errors } = await (await postGraphql(server.url, `${STATE} # ${client} ${i}`)).json();
        outcomes.add(errors?.[0].extensions.code ?? data.region.venueCount);
      }
    });
    await eventually(() => expect(outcomes).toContain(1860));
    await postgres.stop();
    await eventually(() => expect(outcomes).toContain('UNAVAILABLE'));
    expect((await fetch(`${server.url}/healthz`)).status).toBe(503);
    await postgres.start();
    await eventually(() => expect(outcomes).toContain(2360));
    loading = false;
    await Promise.all(load);
    expect(outcomes).toEqual(new Set([1860, 'UNAVAILABLE', 2360]));
    expect((await jobWhen(server.url, id)).status).toBe('SUCCEEDED');
  });
});

describeWith([postgresServer, CACHE_SERVERS.redis], 'with Redis', () => {
  test('servers share answers, and go on without it when it is down', async () => {
    const redis = await startCacheServer('redis');
    onTestFinished(() => redis.stop());
    const overpass = await standIn((request) => overpassReply(town(), request));
    const env = await environment('server', {
      GEOSUMMLY_CACHE_URL: redis.url,
      GEOSUMMLY_BASE_URL: 'http://127.0.0.1/geo',
      GEOSUMMLY_OVERPASS_URL: overpass.url,
      GEOSUMMLY_OVERPASS_RATE: '1000',
    });
    const [one, other] = await Promise.all([serve(env), serve(env, '--no-worker')]);
    let round = 0;
    await eventually(async () => {
      const query = `${STATE} # ${round++}`;
      await graphql(one.url, query);
      await setTimeout(100);
      expect((await postGraphql(other.url, query)).headers.get('x-cache')).toBe('hit');
    });

    await redis.stop();
    const id = await start(
      other.url,
      'sampleVenues(region: "town", bbox: { west: 9, south: 45, east: 9.1, north: 45.1 })',
    );
    expect(await jobWhen(one.url, id)).toMatchObject({ status: 'SUCCEEDED' });
    for (const { url } of [one, other]) expect((await graphql(url, STATE)).region.venueCount).toBe(1860);
  });
});

describe('on the embedded database', () => {
  test('kill -9 during an import leaves the previous summary whole; the job runs again', async () => {
    const env = await environment('embedded', { GEOSUMMLY_JOB_LEASE: '2' });
    const first = await serve(env);
    const { summary } = await jobWhen(first.url, await uploadVenues(first.url, 'town', townOf(1500)));
    const id = await uploadVenues(first.url, 'town', townOf(15_000));
    await first.waitFor(new RegExp(`${id}.*job started`));
    await first.stop('SIGKILL');

    const { url } = await serve(env);
    expect(await jobWhen(url, id)).toMatchObject({ status: 'SUCCEEDED', attempts: 2 });
    expect((await graphql(url, STATE)).region).toMatchObject({
      venues: { totalCount: 15_360 },
      summaries: { totalCount: 2 },
    });
    const previous = await graphql(
      url,
      `{ summary(id: "${summary.id}") { venues { totalCount } clusters { totalCount } } }`,
    );
    expect(previous.summary).toEqual({ venues: { totalCount: 1860 }, clusters: { totalCount: 9 } });
  }, 240_000);
});
