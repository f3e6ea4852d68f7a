import { once } from 'node:events';
import { createServer } from 'node:http';
import { Parser, Store } from 'n3';
import { beforeAll, expect, onTestFinished, test } from 'vitest';
import { readExamples } from '../../src/app/examples.js';
import { town } from '../support/cities.js';
import { onBothDatabases } from '../support/databases.js';
import { sparql, useSite } from '../support/site.js';

const GS = 'https://w3id.org/geosummly#';
const GEO = 'http://www.opengis.net/ont/geosparql#';

onBothDatabases('linked data', (env) => {
  const site = useSite(env, { settings: { GEOSUMMLY_SPARQL_TIMEOUT: '10' } });
  const rows = async (query) => (await (await sparql(site.url, query)).json()).results.bindings;
  const clusterCount = async () => Number((await rows(`SELECT (COUNT(*) AS ?n) { ?c a <${GS}Cluster> }`))[0].n.value);
  let summary;
  beforeAll(async () => {
    ({ summary } = await site.store('town', town()));
  });

  test('a cluster is Turtle at its IRI', async () => {
    const iri = `${site.url}/clusters/${summary.id}-1`;
    const response = await fetch(iri);
    expect(response.headers.get('content-type')).toMatch(/^text\/turtle/);
    const store = new Store(new Parser().parse(await response.text()));
    expect(store.getObjects(iri, `${GEO}sfContains`, null)).toHaveLength(summary.clusters[0].venueCount);
    const [hull] = store.getObjects(iri, `${GEO}hasGeometry`, null);
    expect(store.getObjects(hull, `${GEO}asWKT`, null)[0].value).toMatch(/^POLYGON ?\(\(9\.\d+ 45\./);
    expect((await fetch(`${iri}0000`)).status).toBe(404);
  });

  test('SPARQL answers all four forms', async () => {
    expect(await clusterCount()).toBe(summary.clusterCount);
    expect(await (await sparql(site.url, `ASK { ?c a <${GS}Cluster> }`)).json()).toMatchObject({ boolean: true });
    const triples = async (query) => new Parser().parse(await (await sparql(site.url, query)).text());
    expect(await triples(`CONSTRUCT WHERE { ?c a <${GS}Cluster> }`)).toHaveLength(summary.clusterCount);
    expect((await triples(`DESCRIBE <${site.url}/clusters/${summary.id}-1>`)).length).toBeGreaterThan(10);
    for (const { query } of readExamples('.rq')) expect((await rows(query)).length).toBeGreaterThan(0);
  });

  test('SPARQL changes nothing and calls nobody', async () => {
    let calls = 0;
    const other = createServer((_, response) => response.end(String(++calls))).listen(0, '127.0.0.1');
    onTestFinished(() => void other.close());
    await once(other, 'listening');
    const address = `http://127.0.0.1:${other.address().port}/`;
    for (const query of [
      'DELETE WHERE { ?s ?p ?o }',
      `LOAD <${address}>`,
      `SELECT * { SERVICE <${address}> { ?s ?p ?o } }`,
    ]) {
      expect((await sparql(site.url, query)).status).toBeGreaterThanOrEqual(400);
    }
    expect([calls, await clusterCount()]).toEqual([0, summary.clusterCount]);
  });

  test('a runaway query is stopped, and the next one sees a new summary', async () => {
    expect((await sparql(site.url, 'SELECT (COUNT(*) AS ?n) { ?a ?b ?c . ?d ?e ?f . ?g ?h ?i }')).status).toBe(503);
    const next = await site.store('town', town({ side: 2 }));
    expect(await clusterCount()).toBe(next.summary.clusterCount);
  });
});
