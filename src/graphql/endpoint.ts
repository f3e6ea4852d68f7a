import {
  getOperationAST,
  GraphQLError,
  OperationTypeNode,
  parse,
  type ExecutionArgs,
  type ExecutionResult,
  type Source,
} from 'graphql';
import { createYoga, type Plugin, type YogaServerInstance } from 'graphql-yoga';
import type { Logger } from 'pino';
import { requireToken, type Call, type Context, type Services } from './context.js';
import { maskError } from './errors.js';
import { checkLimits, limitError, MAX_TOKENS } from './limits.js';
import { Loaders } from './loaders.js';
import { schema } from './schema.js';

export type GraphqlEndpoint = YogaServerInstance<{ call: Call }, Context>;

/** GraphQL over HTTP, at whatever path it is given requests for. */
export function createGraphqlEndpoint(services: Services, log: Logger): GraphqlEndpoint {
  const mask = (error: unknown): Error => maskError(error, (err) => log.error({ err }, 'GraphQL request failed'));
  return createYoga<{ call: Call }, Context>({
    schema,
    graphqlEndpoint: '*',
    context: ({ call }) => ({ ...services, call, load: new Loaders(services.database.orm) }),
    plugins: [useGuards(mask)],
    maskedErrors: { maskError: mask },
    // The HTTP layer does these.
    cors: false,
    graphiql: false,
    multipart: false,
    landingPage: false,
    logging: false,
  });
}

/** Checks limits and the token before any resolver runs. Every mutation and subscription is private, with no exception to forget. */
function useGuards(mask: (error: unknown) => Error): Plugin<Context> {
  const isQuery = ({ document, operationName }: ExecutionArgs): boolean =>
    (getOperationAST(document, operationName)?.operation ?? OperationTypeNode.QUERY) === OperationTypeNode.QUERY;
  const guard = (args: ExecutionArgs, stop: (result: ExecutionResult) => void): void => {
    const context = args.contextValue as Context;
    try {
      if (!isQuery(args)) requireToken(context);
      const error = checkLimits(args, context.settings);
      if (error) throw error;
    } catch (error) {
      stop({ errors: [mask(error) as GraphQLError] });
    }
  };

  return {
    onParse({ setParseFn }) {
      setParseFn((source: string | Source) => {
        try {
          return parse(source, { maxTokens: MAX_TOKENS });
        } catch (error) {
          const tooLong =
            error instanceof RangeError ||
            (error instanceof GraphQLError && error.message.includes(`${MAX_TOKENS} tokens`));
          throw tooLong
            ? limitError('tokens', `The query has more than ${MAX_TOKENS} tokens. Pass large values as variables.`)
            : error;
        }
      });
    },
    onSubscribe: ({ args, setResultAndStopExecution }) => guard(args, setResultAndStopExecution),
    onExecute({ args, setResultAndStopExecution }) {
      guard(args, setResultAndStopExecution);
      return {
        onExecuteDone({ result }) {
          args.contextValue.call.succeeded = !(Symbol.asyncIterator in result) && !result.errors;
        },
      };
    },
  };
}
