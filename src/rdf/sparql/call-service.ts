// SERVICE clauses, which Comunica evaluates.

import type { QueryAlgebraContext } from '@comunica/types';
import type * as RDF from '@rdfjs/types';
import { Algebra } from '@traqula/algebra-transformations-1-2';
import { messageOf } from '../../errors.js';
import { GEO_FUNCTIONS } from '../geosparql/functions.js';
import { algebra, freshVariable, operationsIn, rewrite } from './algebra.js';
import { comunica } from './comunica.js';
import { SparqlError, type SparqlSettings } from './messages.js';
import { substitute } from './planning/hints.js';
import type { CallService } from './planning/plan.js';
import { collect, inBatches, type Batches, type Row, type Slots } from './rows.js';
import { intersection, mentionedIn, namesOf, possibleIn, union, type Names } from './scope.js';
import { serviceFetch } from './service-fetch.js';
import { terms } from './terms.js';

/** The values that go to the other endpoint in one request. */
const SEEDS_PER_REQUEST = 100;
/** Few, so that a LIMIT ends a long reply early. */
const ROWS_PER_BATCH = 200;

/** They serve the inside of a SERVICE whose endpoint lacks them. */
const EXTENSION_FUNCTIONS = Object.fromEntries(
  Array.from(GEO_FUNCTIONS, ([name, { call }]) => [
    name,
    (args: RDF.Term[]): Promise<RDF.Term> => {
      const value = call(args);
      return value ? Promise.resolve(value) : Promise.reject(new Error(`<${name}> cannot take these arguments`));
    },
  ]),
);

/** `signal` ends the requests. */
export function serviceCaller(settings: SparqlSettings, baseIRI: string, signal: AbortSignal): CallService {
  const context = {
    sources: [],
    dataFactory: terms,
    baseIRI,
    readOnly: true,
    extensionFunctions: EXTENSION_FUNCTIONS,
    fetch: serviceFetch(settings, signal),
  };
  let isFirstRequest = true;

  async function* request(service: Algebra.Service, slots: Slots): Batches {
    const variables = Array.from(possibleIn(service), (name) => terms.variable(name));
    // A SILENT failure is handled below, where the seeds are at hand.
    const loud = algebra.createService(withNamedSortKeys(service.input), service.name, false);
    const ownContext = { ...context, invalidateCache: isFirstRequest } as unknown as QueryAlgebraContext;
    isFirstRequest = false;
    let rows: Row[] = [];
    for await (const solution of await comunica.queryBindings(algebra.createProject(loud, variables), ownContext)) {
      const row = slots.emptyRow();
      for (const [variable, value] of solution) row[slots.of(variable.value)] = terms.fromTerm(value);
      rows.push(row);
      if (rows.length < ROWS_PER_BATCH) continue;
      yield rows;
      rows = [];
    }
    yield rows;
  }

  return async function* (service, given, seeds, slots) {
    // No other endpoint has our blank nodes.
    const sendable = seeds.filter((seed) => !seed.some((value) => value?.termType === 'BlankNode'));
    for (const batch of inBatches(sendable, SEEDS_PER_REQUEST)) {
      try {
        const solutions = request(restricted(service, given, batch, slots), slots);
        // SILENT takes a reply whole or not at all.
        yield* service.silent ? inBatches(await collect(solutions)) : solutions;
      } catch (error) {
        if (service.silent) yield batch;
        else if (error instanceof SparqlError) throw error;
        else throw new SparqlError(502, `The federated query failed: ${messageOf(error).slice(0, 1000)}`);
      }
    }
  };
}

function restricted(service: Algebra.Service, given: Names, seeds: readonly Row[], slots: Slots): Algebra.Service {
  if (given.size === 0) return service;
  const names = [...given];
  const rows = seeds.map((seed) =>
    Object.fromEntries(names.map((name) => [name, terms.fromTerm(seed[slots.of(name)] as RDF.Literal)])),
  );
  const values = algebra.createValues(
    names.map((name) => terms.variable(name)),
    rows,
  );
  return { ...service, input: algebra.createJoin([values, service.input]) };
}

/**
 * When Comunica writes the pattern as text, `ORDER BY DESC(COUNT(*))` comes out as an order by an unbound variable. So
 * each aggregate that is ordered by is first selected under a name, by a subquery.
 */
function withNamedSortKeys(pattern: Algebra.Operation): Algebra.Operation {
  return rewrite(pattern, (operation) => {
    if (operation.type === Algebra.Types.PROJECT && operation.input.type === Algebra.Types.ORDER_BY)
      return { ...operation, input: orderByNames(operation.input, namesOf(operation.variables)) };
    return operation;
  });
}

function orderByNames(orderBy: Algebra.OrderBy, selected: Names): Algebra.OrderBy {
  const group = operationsIn(orderBy.input).find((operation) => operation.type === Algebra.Types.GROUP);
  const aggregates = namesOf(group?.aggregates.map(({ variable }) => variable) ?? []);
  const sortedBy = intersection(union(...orderBy.expressions.map(mentionedIn)), aggregates);
  if (sortedBy.size === 0) return orderBy;

  let { input, expressions } = orderBy;
  for (const aggregate of sortedBy) {
    const name = freshVariable();
    input = algebra.createExtend(input, name, algebra.createTermExpression(terms.variable(aggregate)));
    expressions = expressions.map((key) => substitute(key, aggregate, algebra.createTermExpression(name)));
  }
  const needed = intersection(union(selected, ...expressions.map(mentionedIn)), possibleIn(input));
  const variables = Array.from(needed, (name) => terms.variable(name));
  return algebra.createOrderBy(algebra.createProject(input, variables), expressions);
}
