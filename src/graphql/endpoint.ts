import { createYoga, type YogaServerInstance } from 'graphql-yoga';
import type { Logger } from 'pino';
import { readExamples } from '../app/examples.js';
import { revisionReader } from '../db/revision.js';
import { createContext, type Context, type Services } from './context.js';
import { maskError } from './errors.js';
import { useResponseCache } from './response-cache.js';
import { schema } from './schema.js';

export interface EndpointOptions {
  /** 0 turns the response cache off. */
  readonly cacheBytes: number;
  readonly log: Logger;
}

/** GraphQL over HTTP, and GraphiQL for a browser, at whatever path it is given requests for. */
export function createGraphqlEndpoint(
  services: Services,
  { cacheBytes, log }: EndpointOptions,
): YogaServerInstance<object, Context> {
  return createYoga({
    schema,
    graphqlEndpoint: '*',
    context: () => createContext(services),
    plugins: cacheBytes > 0 ? [useResponseCache(cacheBytes, revisionReader(services.database))] : [],
    maskedErrors: { maskError: (error) => maskError(error, (err) => log.error({ err }, 'GraphQL request failed')) },
    cors: { origin: '*', credentials: false, methods: ['GET', 'POST'] },
    logging: false,
    landingPage: false,
    graphiql: { title: 'geosummly GraphiQL', defaultTabs: readExamples('.graphql').map(({ query }) => ({ query })) },
    // Several megabytes, which most servers never need.
    renderGraphiQL: async (options) =>
      (await import('@graphql-yoga/render-graphiql')).renderGraphiQL({ ...options, endpoint: undefined }),
  });
}
