import { expect, test } from 'vitest';
import { toCsv, town } from '../support/cities.js';
import { onBothDatabases } from '../support/databases.js';
import { eventually, jobWhen, uploadVenues } from '../support/jobs.js';
import { postGraphql, useSite, WITH_TOKEN } from '../support/site.js';

onBothDatabases('mutations and jobs', (env) => {
  const site = useSite(env, { settings: { GEOSUMMLY_MAX_OPEN_JOBS: '2' } });
  const current = async () => (await site.query('{ region(slug: "old-town") { summary { id } } }')).region?.summary?.id;
  const start = async (mutation) =>
    (await site.withToken(`mutation { started: ${mutation} { job { id } } }`)).started.job.id;
  const endless = async () => start(`evaluate(summary: "${await current()}", matrices: 10000)`);
  const count = async (table) =>
    Number((await site.database.pool.query(`select count(*) from ${table}`)).rows[0].count);

  test('a region is created once', async () => {
    const mutation =
      'mutation { createRegion(slug: "old-town", name: "The Old Town") { region { slug name venueCount summary { id } clusters { totalCount } } } }';
    expect((await site.withToken(mutation)).createRegion.region).toEqual({
      slug: 'old-town',
      name: 'The Old Town',
      venueCount: 0,
      summary: null,
      clusters: { totalCount: 0 },
    });
    expect(await site.error(mutation, {}, WITH_TOKEN)).toMatchObject({ code: 'CONFLICT' });
  });

  test('uploaded files become a summary, with a report, and are then deleted', async () => {
    // The padding makes the first file several chunks long.
    const venues = town().map((venue) => ({ ...venue, note: 'x'.repeat(1500) }));
    const id = await uploadVenues(site.url, 'old-town', {
      'a.csv': toCsv(venues.slice(0, 1800)),
      'é.csv': `${toCsv(venues.slice(1800))}bad,row\n`,
    });
    const job = await jobWhen(
      site.url,
      id,
      undefined,
      'region { name venueCount } report { read used skipped { examples { file line } } }',
    );
    expect(job).toMatchObject({
      status: 'SUCCEEDED',
      region: { name: 'The Old Town', venueCount: 1860 },
      summary: { id: await current() },
    });
    expect(job.report).toEqual({ read: 1861, used: 1860, skipped: [{ examples: [{ file: 'é.csv', line: 62 }] }] });
    expect(await count('upload_chunks')).toBe(0);
  });

  test('a bad file fails its job with a typed error, and changes nothing', async () => {
    const before = await current();
    const job = await jobWhen(site.url, await uploadVenues(site.url, 'old-town', { 'empty.csv': '' }));
    expect(job).toMatchObject({
      status: 'FAILED',
      attempts: 1,
      error: { code: 'BAD_INPUT', message: 'empty.csv: the file is empty' },
    });
    expect(await current()).toBe(before);
  });

  test('a region is summarized again, and the older summary made current again', async () => {
    const first = await current();
    const job = await jobWhen(
      site.url,
      await start('summarize(region: "old-town", options: { method: GEOSUBCLU, grid: 20 })'),
    );
    expect([job.summary.id === first, await current()]).toEqual([false, job.summary.id]);
    await site.withToken(`mutation { setCurrentSummary(summary: "${first}") { region { slug } } }`);
    expect(await current()).toBe(first);
    // With the first options, the stored venues give the very first summary.
    expect((await jobWhen(site.url, await start('summarize(region: "old-town")'))).summary.id).toBe(first);
  });

  test('a subscription follows a job to its end', async () => {
    const id = await start(`evaluate(summary: "${await current()}", kinds: [SHUFFLE], matrices: 200)`);
    const query = `subscription { job(id: "${id}") { status evaluations { kind runs } } }`;
    const response = await postGraphql(site.url, query, {}, { ...WITH_TOKEN, accept: 'text/event-stream' });
    const text = await response.text();
    const events = Array.from(text.matchAll(/^data: (\{.*)$/gm), ([, json]) => JSON.parse(json).data.job);
    expect(events.at(0).status).toMatch(/QUEUED|RUNNING/);
    expect(events.at(-1)).toEqual({ status: 'SUCCEEDED', evaluations: [{ kind: 'SHUFFLE', runs: 200 }] });
    expect(text).toContain('event: complete');
  });

  test('the queue is bounded, and cancelling stops a job and frees its worker', async () => {
    const evaluations = await count('evaluations');
    const [running, waiting] = [await endless(), await endless()];
    expect(await site.error('mutation { summarize(region: "old-town") { job { id } } }', {}, WITH_TOKEN)).toMatchObject(
      { code: 'LIMIT_EXCEEDED' },
    );
    await eventually(async () =>
      expect(
        (await jobWhen(site.url, running, ['RUNNING'], 'progress { fraction }')).progress.fraction,
      ).toBeGreaterThan(0),
    );
    for (const id of [waiting, running]) {
      expect(await site.withToken(`mutation { cancelJob(id: "${id}") { job { status } } }`)).toEqual({
        cancelJob: { job: { status: 'CANCELLED' } },
      });
    }
    expect((await jobWhen(site.url, await start('summarize(region: "old-town")'))).status).toBe('SUCCEEDED');
    expect([(await jobWhen(site.url, waiting)).attempts, await count('evaluations')]).toEqual([0, evaluations]);
  });

  test('deleting a region removes all of it and cancels its jobs', async () => {
    const id = await endless();
    expect(await site.withToken('mutation { deleteRegion(slug: "old-town") { slug } }')).toEqual({
      deleteRegion: { slug: 'old-town' },
    });
    expect((await jobWhen(site.url, id)).status).toBe('CANCELLED');
    expect([await current(), await count('venues'), await count('clusters'), await count('evaluations')]).toEqual([
      undefined,
      0,
      0,
      0,
    ]);
    expect(await site.error('mutation { deleteRegion(slug: "old-town") { slug } }', {}, WITH_TOKEN)).toMatchObject({
      code: 'NOT_FOUND',
    });
  });
});
