import type * as RDF from '@rdfjs/types';
import { Algebra } from '@traqula/algebra-transformations-1-2';
import { randomUUID } from 'node:crypto';
import { algebra, rewrite, terms } from './algebra.js';
import { queryText } from './query-text.js';

/** The IRIs of two geometries that pass a spatial test, or of one geometry twice. */
export type Pair = readonly [string, string];

/**
 * What the spatial index found for one query. Each list stands in the query as a triple pattern with a made-up
 * predicate, so that Comunica keeps it with its neighbours, and becomes VALUES on the way to Oxigraph.
 */
export class Matches {
  private readonly lists = new Map<string, readonly Pair[]>();

  /** A pattern that matches exactly these pairs. */
  pattern(first: RDF.Term, second: RDF.Term, pairs: readonly Pair[]): Algebra.Pattern {
    const predicate = `urn:uuid:${randomUUID()}`;
    this.lists.set(predicate, pairs);
    return algebra.createPattern(first, terms.namedNode(predicate), second);
  }

  /**
   * The text of an operation, with VALUES for each of our patterns. `asQuery` makes a whole query of it. The generator
   * takes quadratic time over a long VALUES, so it is given one row, which is replaced in its output.
   */
  queryText(query: Algebra.Operation, asQuery = (operation: Algebra.Operation) => operation): string {
    const blocks = new Map<string, string>();
    const expanded = rewrite(query, (operation) => {
      if (operation.type === Algebra.Types.PATTERN) return this.standIn(operation, blocks) ?? operation;
      if (operation.type !== Algebra.Types.BGP) return operation;
      const parts: Algebra.Operation[] = operation.patterns;
      const values = parts.filter(({ type }) => type === Algebra.Types.VALUES);
      const rest = operation.patterns.filter((part) => !values.includes(part));
      return values.length === 0 ? operation : algebra.createJoin([...values, algebra.createBgp(rest)]);
    });
    return queryText(asQuery(expanded)).replace(
      /VALUES[^{}<]*\{[\s(]*<(urn:uuid:[^>]*)>[^{}]*\}/g,
      (text, key: string) => blocks.get(key) ?? text,
    );
  }

  /** Comunica may have put a value in place of either variable. */
  private standIn(
    { subject, predicate, object }: Algebra.Pattern,
    blocks: Map<string, string>,
  ): Algebra.Values | undefined {
    const pairs = this.lists.get(predicate.value);
    if (!pairs) return undefined;
    const ends = subject.equals(object) ? [subject] : [subject, object];
    const columns = ends.flatMap((end, i) => (end.termType === 'Variable' ? [{ variable: end, i }] : []));
    const rows = pairs
      .filter((pair) =>
        ends.every((end, i) => end.termType === 'Variable' || (end.termType === 'NamedNode' && end.value === pair[i])),
      )
      .map((pair) => `(${columns.map(({ i }) => `<${pair[i]}>`).join(' ')})`);
    const variables = columns.map(({ variable }) => variable);
    if (columns.length === 0)
      return algebra.createValues(
        [],
        rows.map(() => ({})),
      );

    const key = terms.namedNode(`urn:uuid:${randomUUID()}`);
    blocks.set(key.value, `VALUES (${variables.map(({ value }) => `?${value}`).join(' ')}) { ${rows.join('\n')} }`);
    return algebra.createValues(variables, [Object.fromEntries(variables.map(({ value }) => [value, key]))]);
  }
}
