import { toAst } from '@traqula/algebra-sparql-1-2';
import { Algebra } from '@traqula/algebra-transformations-1-2';
import { Generator } from '@traqula/generator-sparql-1-2';

const generator = new Generator();

/** The text of an operation that is a whole query. */
export function queryText(operation: Algebra.Operation): string {
  return generator.generate(toAst(operation));
}

/** The same SELECT, with at most this many rows. */
export function atMost(operation: Algebra.Operation, rows: number): Algebra.Slice {
  const slice: Algebra.Slice =
    operation.type === Algebra.Types.SLICE ? operation : { type: Algebra.Types.SLICE, input: operation, start: 0 };
  return { ...slice, length: Math.min(slice.length ?? rows, rows) };
}
