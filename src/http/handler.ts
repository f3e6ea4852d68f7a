import type { IncomingMessage, ServerResponse } from 'node:http';
import { GeosummlyError, type ErrorCode } from '../errors.js';
import { createGraphqlEndpoint } from '../graphql/endpoint.js';
import { linkedDataRoutes } from './linked-data-routes.js';
import { HttpError, send, type Route, type Site } from './route.js';

export interface Handler {
  handle(request: IncomingMessage, response: ServerResponse): void;
  close(): Promise<void>;
}

const STATUS: Record<ErrorCode, number> = {
  BAD_OPTION: 400,
  BAD_INPUT: 400,
  UNAUTHENTICATED: 401,
  NOT_FOUND: 404,
  CONFLICT: 409,
  LIMIT_EXCEEDED: 413,
  UNAVAILABLE: 503,
};

function routesOf(site: Site): Route[] {
  const { database, settings, iris, log } = site;
  const graphql = createGraphqlEndpoint(
    { database, iris },
    { cacheBytes: Math.floor(settings.responseCacheMegabytes * 2 ** 20), log },
  );
  return [
    {
      name: 'graphql',
      path: /^\/graphql$/,
      methods: ['GET', 'POST'],
      handle: ({ request, response }) => graphql.handle(request, response),
    },
    ...linkedDataRoutes(site),
    {
      name: 'home',
      path: /^\/$/,
      methods: ['GET'],
      handle: ({ response }) => void response.writeHead(302, { location: 'graphql' }).end(),
    },
    {
      name: 'healthz',
      path: /^\/healthz$/,
      methods: ['GET'],
      async handle({ response }) {
        await database.pool
          .query('select 1')
          .catch(() => Promise.reject(new HttpError(503, 'The database does not answer.')));
        send(response, 200, 'text/plain', 'ok\n');
      },
    },
  ];
}

export function createHandler(site: Site): Handler {
  const routes = routesOf(site);

  async function dispatch(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const [path, search] = (request.url ?? '/').split(/\?(.*)/s);
    response.setHeader('access-control-allow-origin', '*').setHeader('x-content-type-options', 'nosniff');
    const route = routes.find((candidate) => candidate.path.test(path) && (candidate.wants?.(request) ?? true));
    if (!route) throw new HttpError(404, 'There is nothing at this address.');
    const allow = route.methods.join(', ');
    if (request.method === 'OPTIONS') {
      response
        .writeHead(204, {
          'access-control-allow-methods': allow,
          'access-control-allow-headers': 'authorization, content-type, *',
        })
        .end();
    } else if (route.methods.some((method) => method === (request.method === 'HEAD' ? 'GET' : request.method))) {
      await route.handle({ request, response, path, query: new URLSearchParams(search) });
    } else {
      response.setHeader('allow', allow);
      throw new HttpError(405, `This address takes ${allow}.`);
    }
  }

  function fail(response: ServerResponse, error: unknown): void {
    const status =
      error instanceof HttpError ? error.status : error instanceof GeosummlyError ? STATUS[error.code] : 500;
    if (status === 500) site.log.error({ err: error }, 'request failed');
    // A body that is already on its way must not look complete.
    if (response.headersSent) response.destroy();
    else send(response, status, 'text/plain', status === 500 ? 'Internal error.\n' : `${(error as Error).message}\n`);
  }

  return {
    handle: (request, response) => void dispatch(request, response).catch((error: unknown) => fail(response, error)),
    async close() {
      for (const route of routes) await route.close?.();
    },
  };
}
