// Answers one SPARQL query at a time. It is a thread of its own because only ending the thread stops a runaway query.

import { text } from 'node:stream/consumers';
import { parentPort, workerData, type MessagePort } from 'node:worker_threads';
import { QueryEngine } from '@comunica/query-sparql';
import { DataFactory, Store } from 'n3';
import { connect } from '../../db/database.js';
import { findRegions, findSummaries } from '../../db/regions.js';
import { messageOf } from '../../errors.js';
import { Iris } from '../iris.js';
import { summaryGraph } from '../summary-graph.js';
import type { SparqlAnswer, SparqlSetup } from './sparql-service.js';

const setup = workerData as SparqlSetup;
const parent = parentPort as MessagePort;
const { orm } = connect(setup.address);
const iris = new Iris(setup.baseUrl);
const engine = new QueryEngine();
let store = new Store();
let loaded = '';

async function refresh(): Promise<void> {
  const ids = (await findRegions(orm)).flatMap(({ summaryId }) => summaryId ?? []);
  if (ids.join() === loaded) return;
  const fresh = new Store();
  for (const summary of await findSummaries(orm, ids)) {
    const graph = DataFactory.namedNode(iris.summary(summary.id));
    for await (const triples of summaryGraph(orm, iris, summary)) {
      for (const { subject, predicate, object } of triples) {
        fresh.addQuad(subject, predicate, object);
        fresh.addQuad(subject, predicate, object, graph);
      }
    }
  }
  [store, loaded] = [fresh, ids.join()];
}

async function answer(query: string): Promise<SparqlAnswer> {
  await refresh();
  try {
    const refuse = (): Promise<Response> => Promise.reject(new Error('This endpoint makes no outbound requests.'));
    const result = await engine.query(query, { sources: [store], readOnly: true, fetch: refuse });
    if (result.resultType === 'void') return { status: 403, type: 'text/plain', body: 'This endpoint is read-only.\n' };
    const type = result.resultType === 'quads' ? 'text/turtle' : 'application/sparql-results+json';
    return { status: 200, type, body: await text((await engine.resultToString(result, type)).data) };
  } catch (error) {
    return { status: 400, type: 'text/plain', body: `${messageOf(error)}\n` };
  }
}

parent.on('message', (query: string) => void answer(query).then((reply) => parent.postMessage(reply)));
