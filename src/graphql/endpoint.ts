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
import { catalogueKeeper } from './batches.js';
import { Budget } from './budget.js';
import { requireToken, type Call, type Context, type Services } from './context.js';
import { maskError } from './errors.js';
import { checkLimits, limitError, MAX_TOKENS, measure } from './limits.js';
import { Loaders } from './loaders.js';
import { schema } from './schema.js';
import { Warnings } from './warnings.js';

export type GraphqlEndpoint = YogaServerInstance<{ call: Call }, Context>;

/** GraphQL over HTTP, at whatever path it is given requests for. */
export function createGraphqlEndpoint(services: Services, log: Logger): GraphqlEndpoint {
  const mask = (error: unknown): Error => maskError(error, (err) => log.error({ err }, 'GraphQL request failed'));
  return createYoga<{ call: Call }, Context>({
    schema,
    graphqlEndpoint: '*',
    context: ({ call }) => ({
      ...services,
      call,
      load: new Loaders(services.database.orm),
      budget: new Budget(services.settings.maxCost),
      warnings: new Warnings(),
    }),
    plugins: [useGuards(services, mask)],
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
function useGuards({ database }: Services, mask: (error: unknown) => Error): Plugin<Context> {
  const catalogueAt = catalogueKeeper(database.orm);
  const guard = async (args: ExecutionArgs, stop: (result: ExecutionResult) => void): Promise<void> => {
    const context = args.contextValue as Context;
    const operation = getOperationAST(args.document, args.operationName)?.operation ?? OperationTypeNode.QUERY;
    const isQuery = operation === OperationTypeNode.QUERY;
    try {
      if (!isQuery) requireToken(context);
      const size = measure(args);
      checkLimits(size, context.settings);
      context.budget.open(size);
      if (isQuery) context.load.useCatalogue(catalogueAt(await context.call.revision()));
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
    async onExecute({ args, setResultAndStopExecution }) {
      await guard(args, setResultAndStopExecution);
      return {
        onExecuteDone({ result, setResult }) {
          if (Symbol.asyncIterator in result) return;
          const { call, budget, warnings } = args.contextValue;
          call.succeeded = !result.errors;
          if (budget.refusal) setResult({ errors: [budget.refusal] });
          else if (warnings.list.length > 0) setResult({ ...result, extensions: { warnings: warnings.list } });
        },
      };
    },
  };
}
