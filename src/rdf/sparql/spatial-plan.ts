// Answers spatial filters from an R-tree before the query runs, so that only the geometries that pass are joined.

import type * as RDF from '@rdfjs/types';
import { Algebra } from '@traqula/algebra-transformations-1-2';
import { shapeOf } from '../geosparql/functions.js';
import { readShape, type Shape } from '../geosparql/shape.js';
import { SpatialIndex, type StoredGeometry } from '../geosparql/spatial-index.js';
import { term } from '../triples.js';
import { algebra, isExpression, rewrite, terms } from './algebra.js';
import { attempt, constantOf } from './geo-calls.js';
import type { DatasetView } from './graph-store.js';
import type { Matches, Pair } from './matches.js';
import { readGeometries } from './oxigraph-results.js';
import { atMost } from './query-text.js';
import { spatialTest, type SpatialTest } from './spatial-tests.js';

const { Types, ExpressionTypes } = Algebra;

/** A side of a spatial join with more geometries than this is left to its graph's index. */
const SMALL_SIDE = 5000;

/** A variable that a pattern `?geometry geo:asWKT ?variable` binds in every solution. */
interface Stored {
  readonly bgp: Algebra.Bgp;
  readonly pattern: Algebra.Pattern;
}

export function planSpatialFilters(query: Algebra.Operation, view: DatasetView, matches: Matches): Algebra.Operation {
  return rewrite(query, (operation) => {
    if (operation.type === Types.FILTER) {
      const expression = unsettled(operation.expression, operation.input, view, matches);
      return expression ? { ...operation, expression } : operation.input;
    }
    if (operation.type === Types.LEFT_JOIN && operation.expression)
      return { ...operation, expression: unsettled(operation.expression, operation.input[1], view, matches) };
    return operation;
  });
}

/** Restricts `input` by the spatial parts of a condition, and gives what is left of the condition to evaluate. */
function unsettled(
  condition: Algebra.Expression,
  input: Algebra.Operation,
  view: DatasetView,
  matches: Matches,
): Algebra.Expression | undefined {
  if (isExpression(condition, ExpressionTypes.OPERATOR) && condition.operator === '&&') {
    const args = condition.args.flatMap((arg) => unsettled(arg, input, view, matches) ?? []);
    return args.length > 1 ? { ...condition, args } : args.at(0);
  }
  // A distance that a BIND computes sees only the variables that are bound before it.
  let scope = input;
  const test = spatialTest(condition, (expression) => {
    const bind = isExpression(expression, ExpressionTypes.TERM) && bindOf(expression.term, input);
    if (bind && !constantOf(bind.expression)) scope = bind.input;
    return bind ? bind.expression : expression;
  });
  return test && restrict(test, scope, view, matches) ? undefined : condition;
}

/** The operations that have a part in every solution of this one. */
function required(operation: Algebra.Operation): Algebra.Operation[] {
  switch (operation.type) {
    case Types.JOIN:
      return operation.input.flatMap(required);
    case Types.LEFT_JOIN:
    case Types.MINUS:
      return required(operation.input[0]);
    case Types.FILTER:
    case Types.EXTEND:
      return [operation, ...required(operation.input)];
    default:
      return [operation];
  }
}

function bindOf(variable: RDF.Term, scope: Algebra.Operation): Algebra.Extend | undefined {
  return required(scope).find(
    (each): each is Algebra.Extend => each.type === Types.EXTEND && each.variable.equals(variable),
  );
}

/** The shape that a term is, or that BIND or a single row of VALUES makes it. */
function constantShape(value: RDF.Term, scope: Algebra.Operation): Shape | null {
  const bind = bindOf(value, scope);
  const [row] = required(scope).flatMap((each) =>
    each.type === Types.VALUES && each.bindings.length === 1 ? (each.bindings[0][value.value] ?? []) : [],
  );
  const constant = value.termType !== 'Variable' ? value : bind ? constantOf(bind.expression) : row;
  return constant ? attempt(() => shapeOf(constant)) : null;
}

function stored(variable: RDF.Term, scope: Algebra.Operation): Stored | null {
  for (const bgp of required(scope)) {
    if (bgp.type !== Types.BGP || variable.termType !== 'Variable') continue;
    const pattern = bgp.patterns.find(
      ({ predicate, object }) => predicate.equals(term('geo:asWKT')) && object.equals(variable),
    );
    if (pattern) return { bgp, pattern };
  }
  return null;
}

/** Adds a pattern that lets through exactly the solutions that pass the test. Says whether it could. */
function restrict(test: SpatialTest, scope: Algebra.Operation, view: DatasetView, matches: Matches): boolean {
  const [first, second] = test.args.map((arg) => stored(arg, scope));
  const indexesOf = ({ pattern }: Stored): SpatialIndex[] => view.indexes(pattern.graph.termType !== 'DefaultGraph');
  /** The IRIs of the geometries that pass the test with `shape`, which is its first argument or its second. */
  const partners = (shape: Shape, isFirst: boolean, indexes: SpatialIndex[]): string[] => {
    const passes = (other: Shape): boolean | null =>
      attempt(() => (isFirst ? test.holds(shape, other) : test.holds(other, shape)));
    const found = indexes.flatMap((index) => index.near(shape, test.reach)).filter(({ wkt }) => passes(readShape(wkt)));
    return [...new Set(found.map(({ iri }) => iri))];
  };

  if (first && second) {
    const sides = [first, second].map(({ bgp, pattern }) => connectedTo(pattern, bgp.patterns));
    if (first.bgp !== second.bgp || sides[0].includes(second.pattern)) return false;
    const read = (side: number, limit?: number): StoredGeometry[] =>
      geometriesOf([first, second][side].pattern, sides[side], view, matches, limit);
    const samples = [read(0, SMALL_SIDE + 1), read(1, SMALL_SIDE + 1)];
    const [outer, inner] = samples[0].length <= samples[1].length ? [0, 1] : [1, 0];
    const indexes =
      samples[inner].length > SMALL_SIDE ? indexesOf([first, second][inner]) : [new SpatialIndex(samples[inner])];
    const pairs = (samples[outer].length > SMALL_SIDE ? read(outer) : samples[outer]).flatMap(({ iri, wkt }) =>
      partners(readShape(wkt), outer === 0, indexes).map((other): Pair => (outer === 0 ? [iri, other] : [other, iri])),
    );
    first.bgp.patterns.push(matches.pattern(first.pattern.subject, second.pattern.subject, pairs));
    return true;
  }

  const variable = first ?? second;
  const shape = constantShape(test.args[first ? 1 : 0], scope);
  if (!variable || !shape) return false;
  const pairs = partners(shape, !first, indexesOf(variable)).map((iri): Pair => [iri, iri]);
  variable.bgp.patterns.push(matches.pattern(variable.pattern.subject, variable.pattern.subject, pairs));
  return true;
}

/** The patterns that share variables with this one, directly or through others. */
function connectedTo(start: Algebra.Pattern, patterns: readonly Algebra.Pattern[]): Algebra.Pattern[] {
  const variables = ({ subject, predicate, object }: Algebra.Pattern): RDF.Term[] =>
    [subject, predicate, object].filter(({ termType }) => termType === 'Variable');
  const found = new Set([start]);
  for (const known of found) {
    for (const pattern of patterns)
      if (variables(pattern).some((each) => variables(known).some((other) => other.equals(each)))) found.add(pattern);
  }
  return patterns.filter((pattern) => found.has(pattern));
}

/** The geometries that `pattern` finds together with the patterns around it. */
function geometriesOf(
  { subject, object }: Algebra.Pattern,
  patterns: Algebra.Pattern[],
  view: DatasetView,
  matches: Matches,
  limit?: number,
): StoredGeometry[] {
  const columns = [terms.variable('geosummly_1'), terms.variable('geosummly_2')];
  const named = [subject, object].reduce<Algebra.Operation>(
    (input, value, i) => algebra.createExtend(input, columns[i], algebra.createTermExpression(value)),
    algebra.createBgp(patterns),
  );
  const select = algebra.createDistinct(algebra.createProject(named, columns));
  return readGeometries(view.query(matches.queryText(limit ? atMost(select, limit) : select), 'tsv'));
}
