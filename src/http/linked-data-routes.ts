import { findClusterMembers } from '../db/cluster-members.js';
import { CLUSTERS } from '../db/listing/listings.js';
import { findRows } from '../db/listing/pages.js';
import { findCategories, findDatasets, findSummaries } from '../db/regions.js';
import { clusterTurtle } from '../rdf/cluster-turtle.js';
import { SparqlService } from '../rdf/sparql/sparql-service.js';
import { parseMemberId } from '../types/ids.js';
import { HttpError, readBody, send, type Exchange, type Route, type Site } from './route.js';

const MAX_QUERY_BYTES = 1 << 20;

export function linkedDataRoutes(site: Site): Route[] {
  return [clusterRoute(site), sparqlRoute(site)];
}

function clusterRoute({ database: { orm }, iris }: Site): Route {
  return {
    name: 'resource',
    path: /^\/clusters\/[^/]+$/,
    methods: ['GET'],
    async handle({ path, response }) {
      const key = parseMemberId(path.replace(/^\/clusters\/|\.ttl$/g, ''));
      const cluster = key && (await findRows(orm, CLUSTERS, [key])).at(0);
      if (!cluster) throw new HttpError(404, 'There is no such cluster.');
      const [[members], [summary]] = await Promise.all([
        findClusterMembers(orm, [cluster]),
        findSummaries(orm, [cluster.owner]),
      ]);
      const [[dataset], categories] = await Promise.all([
        findDatasets(orm, [summary.datasetId]),
        findCategories(orm, [summary.datasetId]),
      ]);
      send(response, 200, 'text/turtle', await clusterTurtle(iris, { cluster, members, summary, dataset, categories }));
    },
  };
}

async function queryOf({ request, query }: Exchange): Promise<string | null> {
  if (request.method !== 'POST') return query.get('query');
  const body = await readBody(request, MAX_QUERY_BYTES);
  return request.headers['content-type']?.startsWith('application/sparql-query')
    ? body
    : new URLSearchParams(body).get('query');
}

function sparqlRoute({ database, iris, settings }: Site): Route {
  const service = new SparqlService({
    address: database.address,
    baseUrl: iris.base,
    timeoutSeconds: settings.sparqlTimeoutSeconds,
  });
  return {
    name: 'sparql',
    path: /^\/sparql$/,
    methods: ['GET', 'POST'],
    async handle(exchange) {
      const query = await queryOf(exchange);
      if (!query) throw new HttpError(400, 'Send a SPARQL query in the parameter "query". This endpoint is read-only.');
      const { status, type, body } = await service.query(query);
      send(exchange.response, status, type, body);
    },
    close: () => service.close(),
  };
}
