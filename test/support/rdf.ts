import { once } from 'node:events';
import { createServer, type RequestListener } from 'node:http';
import { Parser, Writer, type Quad } from 'n3';
import { afterAll, beforeAll, expect } from 'vitest';
import { PREFIXES } from '../../src/rdf/triples.js';
import type { Evaluation } from '../../src/types/evaluations.js';
import { town } from './cities.js';

export const PROLOGUE = Object.entries(PREFIXES)
  .map(([name, space]) => `PREFIX ${name}: <${space}>\n`)
  .join('');

/** Options that give a small town a handful of clusters, whatever the defaults are. */
export const FEW_CLUSTERS = { method: 'geosubclu', grid: 20, eps: 0.2 };

export const AWKWARD_NAMES = [
  'Joe\'s "Place", \\ & sons',
  'Two\nlines\tand a tab',
  'Café 🍕 北京',
  '<script>alert(1)</script> ]]>',
  '=HYPERLINK("x")',
];

/** A small town whose last venues, which lie in a district, have the awkward names. One category has one too. */
export function awkwardTown() {
  const venues = town({ side: 2, background: 400 });
  AWKWARD_NAMES.forEach((name, i) => (venues.at(-1 - i)!.name = name));
  return venues.map((venue) => (venue.category === 'Food' ? { ...venue, category: '=Еда <b>"1"</b>' } : venue));
}

export function sampleEvaluation(summaryId: string, id = 'e'.repeat(16)): Evaluation {
  return {
    id,
    summaryId,
    kind: 'shuffle',
    runs: 3,
    seed: 1,
    figures: [
      { name: 'sse', value: 1.5, samples: [2, 3, 4], pValue: 0.25 },
      { name: 'stability', value: null, samples: [], pValue: null },
    ],
    labels: [
      {
        label: 'Nightlife Spot',
        categories: ['nightlife-spot'],
        figures: [{ name: 'cellJaccard', value: 1, samples: [1], pValue: null }],
      },
    ],
  };
}

/** Posts a query, with our prefixes declared. */
export function post(
  url: string,
  query: string,
  { accept = '*/*', parameters = [] as string[][], signal = undefined as AbortSignal | undefined } = {},
) {
  return fetch(`${url}/sparql`, {
    method: 'POST',
    headers: { accept },
    body: new URLSearchParams([['query', PROLOGUE + query], ...parameters]),
    signal,
  });
}

/** The rows of a SELECT that must succeed, with each value as text. */
export async function select(
  url: string,
  query: string,
  parameters: string[][] = [],
): Promise<Record<string, string>[]> {
  const response = await post(url, query, { parameters });
  const text = await response.text();
  expect(response.status, text).toBe(200);
  return JSON.parse(text).results.bindings.map((row) =>
    Object.fromEntries(Object.entries(row).map(([name, { value }]) => [name, value])),
  );
}

export async function count(url: string, pattern: string, parameters: string[][] = []) {
  return Number((await select(url, `SELECT (COUNT(*) AS ?n) { ${pattern} }`, parameters))[0].n);
}

export async function refusal(response: Promise<Response>) {
  return [(await response).status, (await (await response).text()).trim()];
}

export const parseRdf = (text: string): Quad[] => new Parser().parse(text);

/** Distinct triples as sorted lines, for comparing graphs. */
export function lines(triples: Quad[]): string[] {
  const writer = new Writer({ format: 'N-Triples' });
  return [
    ...new Set(triples.map(({ subject, predicate, object }) => writer.quadToString(subject, predicate, object))),
  ].sort();
}

/** A server on this machine for the enclosing suite. Its `url` is known before the suite's later hooks run. */
export function useLocalServer(listener: RequestListener) {
  const local = { url: '', host: '', requests: 0 };
  const server = createServer(listener).on('request', () => local.requests++);
  beforeAll(async () => {
    await once(server.listen(0, '127.0.0.1'), 'listening');
    local.host = `127.0.0.1:${server.address().port}`;
    local.url = `http://${local.host}`;
  });
  afterAll(() => void server.close().closeAllConnections());
  return local;
}
