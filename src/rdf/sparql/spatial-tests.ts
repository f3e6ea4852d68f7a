import type * as RDF from '@rdfjs/types';
import { Algebra } from '@traqula/algebra-transformations-1-2';
import { distance } from '../geosparql/distance.js';
import { metresOf, numberOf } from '../geosparql/functions.js';
import { RELATIONS } from '../geosparql/relations.js';
import type { Shape } from '../geosparql/shape.js';
import { PREFIXES } from '../triples.js';
import { isExpression } from './algebra.js';
import { attempt, constantOf, isGeoCall } from './geo-calls.js';

/** A condition on two shapes that can hold only if they are near each other. */
export interface SpatialTest {
  readonly args: readonly [RDF.Term, RDF.Term];
  /** In metres. */
  readonly reach: number;
  readonly holds: (a: Shape, b: Shape) => boolean;
}

const nameOf = ({ name }: Algebra.NamedExpression): string => name.value.slice(PREFIXES.geof.length);

function withArgs(call: Algebra.NamedExpression, reach: number, holds: SpatialTest['holds']): SpatialTest | null {
  const [a, b] = call.args.map((arg) => (isExpression(arg, Algebra.ExpressionTypes.TERM) ? arg.term : null));
  return a && b && { args: [a, b], reach, holds };
}

/** Recognizes a relation other than disjointness, or a distance below a constant. `resolve` looks through a BIND. */
export function spatialTest(
  condition: Algebra.Expression,
  resolve: (expression: Algebra.Expression) => Algebra.Expression,
): SpatialTest | null {
  if (isGeoCall(condition)) {
    const name = nameOf(condition);
    return name in RELATIONS && name !== 'sfDisjoint'
      ? withArgs(condition, 0, RELATIONS[name as keyof typeof RELATIONS])
      : null;
  }
  if (!isExpression(condition, Algebra.ExpressionTypes.OPERATOR) || !/^[<>]=?$/.test(condition.operator)) return null;
  const { operator, args } = condition;
  const [call, bound] = (operator.startsWith('<') ? args : args.toReversed()).map(resolve);
  if (!isGeoCall(call) || !['distance', 'metricDistance'].includes(nameOf(call))) return null;
  const [limitTerm, unitTerm] = [constantOf(bound), call.args.length > 2 ? constantOf(call.args[2]) : undefined];
  if (limitTerm === null || unitTerm === null) return null;
  return attempt(() => {
    const [limit, unit] = [numberOf(limitTerm), metresOf(unitTerm)];
    const holds: SpatialTest['holds'] = operator.endsWith('=')
      ? (a, b) => distance(a, b) / unit <= limit
      : (a, b) => distance(a, b) / unit < limit;
    return withArgs(call, Math.max(0, limit * unit), holds);
  });
}
