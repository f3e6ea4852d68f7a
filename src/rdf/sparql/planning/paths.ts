import type * as RDF from '@rdfjs/types';
import { Algebra } from '@traqula/algebra-transformations-1-2';
import { algebra, freshVariable, rewrite } from '../algebra.js';

const { Types } = Algebra;

/** Writes property paths as triple patterns, joins and unions. Only `*`, `+` and `?` remain paths. */
export function expandPaths(query: Algebra.Operation): Algebra.Operation {
  return rewrite(query, (operation) =>
    operation.type === Types.PATH ? pathAsPattern(operation.subject, operation.predicate, operation.object) : operation,
  );
}

export function pathAsPattern(
  subject: RDF.Term,
  path: Algebra.PropertyPathSymbol,
  object: RDF.Term,
): Algebra.Operation {
  switch (path.type) {
    case Types.LINK:
      return algebra.createBgp([algebra.createPattern(subject, path.iri, object)]);
    case Types.INV:
      return pathAsPattern(object, path.path, subject);
    case Types.ALT:
      return algebra.createUnion(path.input.map((choice) => pathAsPattern(subject, choice, object)));
    case Types.SEQ: {
      const stops = [subject, ...path.input.slice(1).map(freshVariable), object];
      return algebra.createJoin(path.input.map((leg, i) => pathAsPattern(stops[i], leg, stops[i + 1])));
    }
    case Types.NPS: {
      const predicate = freshVariable();
      const args = [predicate, ...path.iris].map((term) => algebra.createTermExpression(term));
      const anyLink = algebra.createBgp([algebra.createPattern(subject, predicate, object)]);
      return algebra.createFilter(anyLink, algebra.createOperatorExpression('notin', args));
    }
    default:
      return algebra.createPath(subject, path, object);
  }
}
