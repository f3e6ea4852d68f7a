// How calls of GeoSPARQL functions are checked, and handed to Comunica.

import type * as RDF from '@rdfjs/types';
import { Algebra } from '@traqula/algebra-transformations-1-2';
import { GEO_FUNCTIONS } from '../geosparql/functions.js';
import { compact, PREFIXES } from '../triples.js';
import { algebra, isExpression, rewrite, terms } from './algebra.js';
import { SparqlError } from './messages.js';

const { NAMED, TERM } = Algebra.ExpressionTypes;
const LENIENT = 'urn:geosummly:lenient:';

export function isGeoCall(operation: Algebra.Operation): operation is Algebra.NamedExpression {
  return isExpression(operation, NAMED) && GEO_FUNCTIONS.has(operation.name.value);
}

export function constantOf(expression: Algebra.Operation): RDF.Term | null {
  return isExpression(expression, TERM) && expression.term.termType !== 'Variable' ? expression.term : null;
}

/** Refuses calls that can never work, and replaces those on constants with their values. */
export function foldGeoCalls(query: Algebra.Operation): Algebra.Operation {
  return rewrite(query, (operation) => {
    if (!isExpression(operation, NAMED) || operation.name.value.startsWith(PREFIXES.xsd)) return operation;
    const { name, args } = operation;
    const definition = GEO_FUNCTIONS.get(name.value);
    if (!definition)
      throw new SparqlError(
        400,
        `There is no function <${name.value}>. Besides SPARQL's own there are ${[...GEO_FUNCTIONS.keys()].map(compact).join(', ')}.`,
      );
    const [least, most] = definition.arity;
    if (args.length < least || args.length > most)
      throw new SparqlError(
        400,
        `${compact(name.value)} takes ${least === most ? least : `${least} or ${most}`} argument${most > 1 ? 's' : ''}, not ${args.length}.`,
      );
    const values = args.flatMap((arg) => constantOf(arg) ?? []);
    const value = values.length === args.length && attempt(() => definition.call(values));
    return value ? algebra.createTermExpression(terms.fromTerm(value)) : operation;
  });
}

/** Null where SPARQL has a type error. */
export function attempt<T>(compute: () => T): T | null {
  try {
    return compute();
  } catch {
    return null;
  }
}

/**
 * In SPARQL a function that fails leaves its value unbound, but in Comunica it fails the query. So each call becomes
 * STRDT(lenient(…), datatype), where `lenient` gives the value's text, or an IRI, for which STRDT has a proper error.
 */
export function makeGeoCallsLenient(query: Algebra.Operation): Algebra.Operation {
  return rewrite(query, (operation) => {
    const definition = isGeoCall(operation) && GEO_FUNCTIONS.get(operation.name.value);
    if (!definition) return operation;
    return algebra.createOperatorExpression('strdt', [
      algebra.createNamedExpression(terms.namedNode(LENIENT + operation.name.value), operation.args),
      algebra.createTermExpression(terms.namedNode(definition.datatype.value)),
    ]);
  });
}

type Extension = (args: RDF.Term[]) => Promise<RDF.Term>;

/** The functions under their own IRIs serve the inside of a SERVICE whose endpoint lacks them. */
export const EXTENSION_FUNCTIONS = Object.fromEntries(
  [...GEO_FUNCTIONS].flatMap(([name, definition]): [string, Extension][] => [
    [name, (args) => new Promise((resolve) => resolve(definition.call(args)))],
    [
      LENIENT + name,
      (args) => Promise.resolve(attempt(() => terms.literal(definition.call(args).value)) ?? terms.namedNode(LENIENT)),
    ],
  ]),
);
