import { expect, test } from 'vitest';
import { town } from '../support/cities.js';
import { useAnyDatabase } from '../support/databases.js';
import { postGraphql, useSite } from '../support/site.js';

const site = useSite(useAnyDatabase(), { settings: { GEOSUMMLY_RESPONSE_CACHE_MB: '0.05' } });
const outcome = async (query) => (await postGraphql(site.url, query)).headers.get('x-cache');

test('the cache is bounded in bytes', async () => {
  await site.store('town', town());
  const page = (size) => `{ venues(first: ${size}) { nodes { name } } }`;
  expect([await outcome(page(1000)), await outcome(page(1000))]).toEqual(['miss', 'hit']);
  expect([await outcome(page(999)), await outcome(page(1000))]).toEqual(['miss', 'miss']);
});

test('an answer with errors is not kept', async () => {
  const query = '{ venues(first: -1) { totalCount } }';
  expect([await outcome(query), await outcome(query)]).toEqual(['miss', 'miss']);
});
