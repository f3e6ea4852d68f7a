import { describe, expect, test } from 'vitest';
import { readSettings } from '../../src/app/settings/settings.js';
import { nearbySearch } from '../../src/app/traces/ask-nearby.js';
import { askWeather, siteOfZipCode } from '../../src/app/traces/ask-weather.js';
import { traceProviders } from '../../src/app/traces/trace-providers.js';
import type { Place } from '../../src/traces/index.js';
import { fakeTime, standIn } from '../support/stand-in.js';
import { archiveReply, askedPoint, providerReply, providerSettings } from '../support/trace-providers.js';

async function connect(reply: Parameters<typeof standIn>[0] = providerReply, settings = {}) {
  const { url, requests } = await standIn(reply);
  return {
    requests,
    providers: traceProviders(readSettings({ ...providerSettings(url), ...settings }), undefined, fakeTime()),
  };
}

describe('weather', () => {
  const milan = { longitude: 9.18951, latitude: 45.46427 };

  test('is asked with a rounded position, summarized over the local day, and never cached', async () => {
    const { requests, providers } = await connect();
    const weather = await askWeather(milan, '2024-01-09', providers);
    expect(Object.fromEntries(requests[0].url.searchParams)).toMatchObject({
      latitude: '45.5',
      longitude: '9.2',
      start_date: '2024-01-08',
      end_date: '2024-01-09',
    });
    expect(weather.hours.map(({ temperature }) => temperature)).toEqual([23, ...Array(23).keys()]);
    expect(weather.temperature).toEqual({
      mean: 11.5,
      median: 11.5,
      standardDeviation: expect.closeTo(Math.sqrt(50)),
      interquartileRange: 11.5,
      missingHours: 0,
    });
    expect(weather.precipitation).toEqual({ sum: 12, missingHours: 0 });
    expect(weather.humidity).toMatchObject({ mean: null, missingHours: 24 });
    await askWeather(milan, '2024-01-09', providers);
    expect(requests).toHaveLength(2);
  });

  test('of today is not asked for beyond today in UTC, and tomorrow is refused', async () => {
    const { requests, providers } = await connect();
    // It is 10:00 in Seattle, where the day ends at 08:00 tomorrow in UTC.
    await providers.http.surroundings.sleep(18 * 3_600_000);
    const seattle = { longitude: -122.3, latitude: 47.6 };
    const { temperature } = await askWeather(seattle, '2026-01-01', providers);
    expect([requests[0].url.searchParams.get('end_date'), temperature.missingHours]).toEqual(['2026-01-01', 8]);
    await expect(askWeather(seattle, '2026-01-02', providers)).rejects.toThrow('has not begun in America/Los_Angeles');
  });

  test('has 23 or 25 hours where the clocks change', async () => {
    const { providers } = await connect();
    expect((await askWeather(milan, '2024-03-31', providers)).hours).toHaveLength(23);
    expect((await askWeather(milan, '2024-10-27', providers)).hours).toHaveLength(25);
  });

  test('reports hours that are null or absent as missing, not as zero', async () => {
    const hourly = {
      time: ['2024-01-09T00:00', '2024-01-09T01:00', '2024-01-09T02:00'],
      temperature_2m: [4, null, 8],
      precipitation: [null, null, null],
    };
    const { providers } = await connect(() => ({ body: { hourly } }));
    const weather = await askWeather(milan, '2024-01-09', providers);
    expect(weather).toMatchObject({
      temperature: { mean: 6, missingHours: 22 },
      precipitation: { sum: null, missingHours: 24 },
      missingHours: 24,
    });
    expect(weather.hours.slice(0, 4).map(({ temperature }) => temperature)).toEqual([null, 4, null, 8]);
  });

  test('waits out a busy minute, but not a spent day', async () => {
    const refusal = (reason: string) => ({ status: 429, body: { error: true, reason } });
    const { requests, providers } = await connect((request, number) =>
      number === 2
        ? archiveReply(request)
        : refusal(`${number === 1 ? 'Minutely' : 'Daily'} API request limit exceeded`),
    );
    expect((await askWeather(milan, '2024-01-09', providers)).temperature.mean).toBe(11.5);
    await expect(askWeather(milan, '2024-01-09', providers)).rejects.toMatchObject({ code: 'LIMIT_EXCEEDED' });
    await expect(askWeather(milan, '2024-02-30', providers)).rejects.toThrow('is not a date');
    expect(requests).toHaveLength(3);
  });

  test('finds ZIP codes without asking anyone', async () => {
    expect(await siteOfZipCode('02139-4307')).toEqual({
      longitude: expect.closeTo(-71.1, 1),
      latitude: expect.closeTo(42.36, 1),
    });
    await expect(siteOfZipCode('00000')).rejects.toThrow('is not known');
    await expect(siteOfZipCode('2139')).rejects.toThrow('leading zeros');
  });
});

describe.each([
  ['google', 'x-goog-api-key', /"radius":250}},"maxResultCount":5,"rankPreference":"POPULARITY"/],
  ['yelp', 'authorization', /radius=250&limit=5&sort_by=review_count/],
  ['foursquare', 'authorization', /radius=250&limit=5&sort=POPULARITY/],
] as const)('a nearby search at %s', (provider, keyHeader, parameters) => {
  const places: Place[] = [
    { number: 1, kind: 'home', longitude: 9, latitude: 45 },
    { number: 2, kind: 'work', longitude: 9.1, latitude: 45 },
    { number: 3, kind: 'other', longitude: 9.1001, latitude: 45 },
    { number: 4, kind: 'other', longitude: 9.2, latitude: 45 },
  ];

  test('takes a radius and a ranking, and answers in our taxonomy', async () => {
    const { requests, providers } = await connect();
    const popular = await nearbySearch({ provider, radius: 250, ranking: 'popularity' }, providers)(places[3], places);
    expect(popular).toMatchObject([
      {
        id: 'bar-1',
        name: 'Secret Bar',
        category: 'Nightlife Spot',
        subcategory: 'Bar',
        distance: expect.closeTo(33.4, 1),
      },
      { id: 'cafe-1', category: 'Food', subcategory: 'Café' },
    ]);
    expect(requests[0].url.search + requests[0].body).toMatch(parameters);
    expect(requests[0].headers[keyHeader]).toContain(`key-of-${provider.toUpperCase()}`);
    expect((await nearbySearch({ provider }, providers)(places[3], places))![0].id).toBe('cafe-1');
  });

  test('hears of home and work only on request, and is never cached', async () => {
    const { requests, providers } = await connect(providerReply, { GEOSUMMLY_FOURSQUARE_CACHE_HOURS: '24' });
    for (const place of [...places, places[3]]) await nearbySearch({ provider }, providers)(place, places);
    await nearbySearch({ provider, includeHomeAndWork: true }, providers)(places[0], places);
    expect(requests.map(askedPoint)).toEqual([
      [9.2, 45],
      [9.2, 45],
      [9, 45],
    ]);
  });

  test('is refused without a key, or with too wide a radius', async () => {
    const variable = `GEOSUMMLY_${provider.toUpperCase()}_KEY`;
    const { providers } = await connect(providerReply, { [variable]: '' });
    expect(() => nearbySearch({ provider }, providers)).toThrow(`needs a key. Set ${variable}.`);
    expect(() => nearbySearch({ provider, radius: 1e6 }, providers)).toThrow('takes a radius');
  });
});
