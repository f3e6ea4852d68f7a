import { Algebra, AlgebraFactory } from '@traqula/algebra-transformations-1-2';
import { DataFactory } from 'rdf-data-factory';

export const terms = new DataFactory();
export const algebra = new AlgebraFactory(terms);

const CHILD_KEYS = ['input', 'expression', 'expressions', 'args', 'aggregates', 'patterns'] as const;
type Children = Partial<Record<(typeof CHILD_KEYS)[number], Algebra.Operation | Algebra.Operation[]>>;

/** The operation and all that we evaluate below it, parents first. What a SERVICE holds is another endpoint's. */
export function operationsIn(operation: Algebra.Operation, found: Algebra.Operation[] = []): Algebra.Operation[] {
  found.push(operation);
  if (operation.type === Algebra.Types.SERVICE) return found;
  for (const key of CHILD_KEYS)
    for (const child of [(operation as Children)[key] ?? []].flat()) operationsIn(child, found);
  return found;
}

/** A copy in which `change` has had each operation, children first. It leaves the inside of a SERVICE alone. */
export function rewrite(
  operation: Algebra.Operation,
  change: (operation: Algebra.Operation) => Algebra.Operation,
): Algebra.Operation {
  if (operation.type === Algebra.Types.SERVICE) return operation;
  const copy = { ...operation };
  for (const key of CHILD_KEYS) {
    const child = (operation as Children)[key];
    if (child)
      (copy as Children)[key] = Array.isArray(child)
        ? child.map((each) => rewrite(each, change))
        : rewrite(child, change);
  }
  return change(copy);
}

export function isExpression<Kind extends Algebra.ExpressionTypes>(
  operation: Algebra.Operation,
  kind: Kind,
): operation is Extract<Algebra.Expression, { subType: Kind }> {
  return operation.type === Algebra.Types.EXPRESSION && operation.subType === kind;
}
