import type { IncomingMessage, ServerResponse } from 'node:http';
import compression from 'compression';
import { clientAddress, rateLimiter, tokenCheck } from './access.js';
import { sendFailure } from './failure.js';
import { graphqlRoutes } from './graphql-routes.js';
import { linkedDataRoutes } from './linked-data-routes.js';
import { createMetrics } from './metrics.js';
import { operationRoutes } from './operation-routes.js';
import { HttpError, type Route, type Site } from './route.js';
import { tileRoutes } from './tile-routes.js';
import { webRoutes } from './web-routes.js';

export interface Handler {
  readonly handle: (request: IncomingMessage, response: ServerResponse) => void;
  /** Ends subscriptions, waits a little for other requests, and frees what the routes hold. */
  close(): Promise<void>;
}

const GRACE_MS = 10_000;

/** The middleware is declared for Express, but needs no more than Node's own request and response. */
const compress = compression({
  filter: (_, response) =>
    /^text\/|json|xml|n-triples|n-quads|trig|javascript|vector-tile/.test(String(response.getHeader('content-type'))),
}) as unknown as (request: IncomingMessage, response: ServerResponse, next: () => void) => void;

/** Everything that all routes share: the mount path, CORS, the token, the rate limit, compression, metrics and errors. */
export function createHandler(site: Site): Handler {
  const { settings, log } = site;
  const metrics = createMetrics(site.database);
  const routes = [
    ...graphqlRoutes(site, metrics),
    ...operationRoutes(site, metrics),
    ...linkedDataRoutes(site),
    ...tileRoutes(site),
    ...webRoutes(site),
  ];
  const mount = new URL(site.iris.base).pathname.replace(/\/$/, '');
  const checkToken = tokenCheck(site.token);
  const secondsToWait = settings.requestsPerMinute > 0 ? rateLimiter(settings.requestsPerMinute) : () => 0;
  const open = new Map<ServerResponse, AbortController | null>();
  let onIdle: (() => void) | undefined;

  async function dispatch(
    route: Route | undefined,
    request: IncomingMessage,
    response: ServerResponse,
    path: string,
    search = '',
  ): Promise<void> {
    if (onIdle) throw new HttpError(503, 'geosummly is shutting down.');
    const hasToken = checkToken(request);
    const wait = hasToken || route?.name === 'healthz' ? 0 : secondsToWait(clientAddress(request, settings.proxyCount));
    if (wait > 0) {
      response.setHeader('retry-after', wait);
      throw new HttpError(429, `More than ${settings.requestsPerMinute} requests a minute. Try again in ${wait} s.`);
    }
    if (!route) throw new HttpError(404, 'There is nothing at this address.');

    const allow = route.methods.join(', ');
    if (request.method === 'OPTIONS') {
      const headers = {
        'access-control-allow-methods': allow,
        'access-control-allow-headers': 'authorization, content-type, *',
        'access-control-max-age': '7200',
      };
      return void response.writeHead(204, headers).end();
    }
    if (!route.methods.some((method) => method === (request.method === 'HEAD' ? 'GET' : request.method))) {
      response.setHeader('allow', allow);
      throw new HttpError(405, `This address takes ${allow}.`);
    }
    if (!settings.publicReads && !hasToken && !route.holdsNoData) {
      throw new HttpError(401, 'This server needs the token: send the header "Authorization: Bearer <token>".');
    }

    const signal = (): AbortSignal => {
      const controller = open.get(response) ?? new AbortController();
      if (open.has(response)) open.set(response, controller);
      else controller.abort();
      return controller.signal;
    };
    await route.handle({ request, response, path, query: new URLSearchParams(search), hasToken, signal });
  }

  return {
    handle(request, response) {
      const [target, search] = (request.url ?? '/').split(/\?(.*)/s);
      // Proxies and frameworks may or may not strip the path of the public address.
      const [original] = ((request as { originalUrl?: string }).originalUrl ?? target).split('?');
      if (mount !== '' && original === mount) return void response.writeHead(308, { location: `${mount}/` }).end();
      const path = mount !== '' && target.startsWith(`${mount}/`) ? target.slice(mount.length) : target;
      const route = routes.find((candidate) => candidate.path.test(path) && (candidate.wants?.(request) ?? true));

      const stopTimer = metrics.requests.startTimer();
      open.set(response, null);
      response.once('close', () => {
        const labels = { route: route?.name ?? 'none', status: response.statusCode };
        log.debug({ ...labels, method: request.method, seconds: stopTimer(labels) }, 'request');
        open.get(response)?.abort();
        open.delete(response);
        if (open.size === 0) onIdle?.();
      });
      response
        .setHeader('access-control-allow-origin', '*')
        .setHeader('access-control-expose-headers', '*')
        .setHeader('x-content-type-options', 'nosniff');
      compress(request, response, () => {
        dispatch(route, request, response, path, search).catch((error: unknown) =>
          sendFailure(response, error, route?.errorsAsGraphql ?? false, log),
        );
      });
    },

    async close() {
      await new Promise<void>((resolve) => {
        onIdle = resolve;
        setTimeout(resolve, open.size > 0 ? GRACE_MS : 0).unref();
        if (open.size === 0) resolve();
        for (const controller of open.values()) controller?.abort();
      });
      for (const route of routes) await route.close?.();
    },
  };
}
