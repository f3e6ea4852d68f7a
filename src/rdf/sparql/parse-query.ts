import type * as RDF from '@rdfjs/types';
import { toAlgebra } from '@traqula/algebra-sparql-1-2';
import { Algebra } from '@traqula/algebra-transformations-1-2';
import { Parser } from '@traqula/parser-sparql-1-2';
import { messageOf } from '../../errors.js';
import { operationsIn, terms } from './algebra.js';
import { READ_ONLY, SparqlError, type DatasetClause } from './messages.js';

export interface ParsedQuery {
  readonly form: 'select' | 'ask' | 'construct' | 'describe';
  /** Without its FROM clauses. */
  readonly operation: Algebra.Operation;
  readonly dataset: DatasetClause | null;
  /** What follows each GRAPH. */
  readonly graphNames: readonly RDF.Term[];
  /** Whether a LIMIT may be written after its text. */
  readonly openEnded: boolean;
}

class UnexpectedToken extends Error {
  /** `offset` is NaN at the end of the query. */
  constructor(
    readonly offset: number,
    image: string,
  ) {
    super(image ? `unexpected "${image.slice(0, 40)}"` : 'the query ends too early');
  }
}

// The parser passes `errorHandler` on to its builder, though its type does not say so.
const parser = new Parser({
  errorHandler([{ token }]: { token: { startOffset: number; image: string } }[]) {
    throw new UnexpectedToken(token.startOffset, token.image);
  },
} as ConstructorParameters<typeof Parser>[0]);

/** Refuses updates, and tells where a syntax error is. */
export function parseQuery(query: string, baseIRI: string): ParsedQuery {
  try {
    const tree = parser.parse(query, { baseIRI });
    if (tree.type === 'update') {
      if (tree.updates.some(({ operation }) => operation)) throw new SparqlError(403, READ_ONLY);
      throw new UnexpectedToken(NaN, '');
    }
    const whole = toAlgebra(tree, { quads: true, blankToVariable: true, baseIRI, dataFactory: terms });
    const from = whole.type === Algebra.Types.FROM ? whole : null;
    return {
      form: tree.subType,
      operation: from?.input ?? whole,
      dataset: from && {
        defaultGraphs: from.default.map(({ value }) => value),
        namedGraphs: from.named.map(({ value }) => value),
      },
      // Above, GRAPH is folded into the patterns, and so is lost where it holds none.
      graphNames: /graph/i.test(query)
        ? operationsIn(toAlgebra(parser.parse(query, { baseIRI }), { baseIRI })).flatMap((each) =>
            each.type === Algebra.Types.GRAPH ? each.name : [],
          )
        : [],
      openEnded: tree.solutionModifiers.limitOffset?.limit === undefined && !tree.values,
    };
  } catch (error) {
    if (error instanceof SparqlError) throw error;
    throw new SparqlError(400, error instanceof RangeError ? 'The query is nested too deeply.' : explain(query, error));
  }
}

function explain(query: string, error: unknown): string {
  const message = messageOf(error);
  if (error instanceof UnexpectedToken)
    return at(query, Number.isNaN(error.offset) ? query.trimEnd().length : error.offset, message);
  const stray = /^unexpected character: ->(.+?)<- at offset: (\d+)/s.exec(message);
  if (stray) return at(query, Number(stray[2]), `unexpected "${stray[1]}"`);
  const prefix = /^Unknown prefix: (.*)/.exec(message)?.[1];
  if (prefix === undefined) return `The query is not valid: ${message}`;
  // IRIs, strings and comments are matched too, so that a look-alike inside one is passed over.
  const names = query.matchAll(
    /<[^<>\s]*>|"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|#.*|(?<![\p{L}\p{N}_-])((?:\p{L}[\p{L}\p{N}_-]*)?):/gu,
  );
  const offset = [...names].find((match) => match[1] === prefix)?.index ?? 0;
  return at(query, offset, `the prefix "${prefix}:" is not declared`);
}

function at(query: string, offset: number, problem: string): string {
  const lines = query.slice(0, offset).split('\n');
  return `Syntax error at line ${lines.length}, column ${lines[lines.length - 1].length + 1}: ${problem}.`;
}
