// Calls the functions of Comunica's library on terms, without the cost of a query for each call.

import type { ITermFunction, MediatorFunctionFactoryUnsafe } from '@comunica/bus-function-factory';
import { KeysExpressionEvaluator, KeysInitQuery } from '@comunica/context-entries';
import { ActionContext } from '@comunica/core';
import type { IInternalEvaluator } from '@comunica/types';
import { prepareEvaluatorActionContext, TermTransformer } from '@comunica/utils-expression-evaluator';
import type * as RDF from '@rdfjs/types';
import { comunica } from '../comunica.js';
import { terms } from '../terms.js';

interface Actor {
  readonly [field: string]: unknown;
}
interface Mediator {
  readonly bus: { readonly actors: readonly Actor[] };
}

/** The engine has no getter for its library. This is the way there, from each mediator to an actor that has the next. */
function findLibrary(): Mediator & MediatorFunctionFactoryUnsafe {
  let mediator = (comunica as unknown as { actorInitQuery: Actor }).actorInitQuery.mediatorQueryProcess as Mediator;
  for (const field of ['mediatorQueryOperation', 'mediatorExpressionEvaluatorFactory', 'mediatorFunctionFactory'])
    mediator = mediator.bus.actors.find((actor) => field in actor)?.[field] as Mediator;
  return mediator as Mediator & MediatorFunctionFactoryUnsafe;
}

const context = prepareEvaluatorActionContext(
  new ActionContext({
    [KeysInitQuery.dataFactory.name]: terms,
    [KeysInitQuery.queryTimestamp.name]: new Date(),
    [KeysInitQuery.functionArgumentsCache.name]: {},
    [KeysExpressionEvaluator.defaultTimeZone.name]: { zoneHours: 0, zoneMinutes: 0 },
  }),
);
const evaluator = { context } as IInternalEvaluator;
const transformer = new TermTransformer(context.getSafe(KeysExpressionEvaluator.superTypeProvider));

async function loadFunctions(): Promise<Map<string, ITermFunction>> {
  const library = findLibrary();
  const names = library.bus.actors.flatMap((actor) => (actor.termFunction ? (actor.functionNames as string[]) : []));
  const functions = new Map<string, ITermFunction>();
  for (const functionName of names)
    functions.set(functionName, (await library.mediate({ functionName, context })) as ITermFunction);
  return functions;
}

const FUNCTIONS = await loadFunctions();

export function comunicaHas(name: string): boolean {
  return FUNCTIONS.has(name);
}

/** Undefined if the function fails. It is named by its IRI, or in lowercase. */
export function callComunica(name: string, args: readonly RDF.Term[]): RDF.Term | undefined {
  try {
    const values = args.map((arg) => transformer.transformRDFTermUnsafe(arg));
    return FUNCTIONS.get(name)?.applyOnTerms(values, evaluator).toRDF(terms);
  } catch {
    return undefined;
  }
}
