import type { BindingsStream, FragmentSelectorShape, IQuerySource } from '@comunica/types';
import { BindingsFactory } from '@comunica/utils-bindings-factory';
import { MetadataValidationState } from '@comunica/utils-metadata';
import type * as RDF from '@rdfjs/types';
import { Algebra, algebraUtils } from '@traqula/algebra-transformations-1-2';
import { ArrayIterator, type AsyncIterator } from 'asynciterator';
import { Parser } from 'n3';
import { RDF_FORMATS } from '../formats/rdf-formats.js';
import { algebra, terms } from './algebra.js';
import type { DatasetView } from './graph-store.js';
import { tooManyRows } from './limits.js';
import type { Matches } from './matches.js';
import { termOf, type JsonResults } from './oxigraph-results.js';

const { Types } = Algebra;

/** How much of a query Oxigraph can take. */
export type Share =
  /** All of it, as this text. An answer with more rows is refused before any of it is sent. */
  | { readonly kind: 'whole'; readonly text: string; readonly maxRows: number }
  /** The graph patterns that call none of our functions. With `expressions`, those that hold filters too. */
  | { readonly kind: 'patterns'; readonly expressions: boolean; readonly matches: Matches };

const ANYTHING: FragmentSelectorShape = { type: 'operation', operation: { operationType: 'wildcard' } };
const PLAIN = [Types.PATTERN, Types.BGP, Types.PATH, Types.JOIN, Types.UNION, Types.ASK];
const WITH_EXPRESSIONS = [...PLAIN, Types.FILTER, Types.EXTEND, Types.LEFT_JOIN, Types.MINUS];

/** Tells Comunica's planner that each call costs something, lest it make one for every row of a join. */
const CALL_MILLISECONDS = 1;

const bindings = new BindingsFactory(terms);

/** Oxigraph as a source of Comunica's, which hands it the largest operations that it accepts. */
export class OxigraphSource implements IQuerySource {
  readonly referenceValue = 'urn:geosummly:store';

  constructor(
    private readonly view: DatasetView,
    private readonly share: Share,
  ) {}

  getFilterFactor(): Promise<number> {
    return Promise.resolve(1);
  }

  getSelectorShape(): Promise<FragmentSelectorShape> {
    if (this.share.kind === 'whole') return Promise.resolve(ANYTHING);
    const children = (this.share.expressions ? WITH_EXPRESSIONS : PLAIN).map((type): FragmentSelectorShape => ({
      type: 'operation',
      operation: { operationType: 'type', type },
    }));
    // The wildcard is what looks for extension functions at any depth.
    return Promise.resolve({ type: 'conjunction', children: [ANYTHING, { type: 'disjunction', children }] });
  }

  queryBindings(operation: object): BindingsStream {
    const select = (pattern: Algebra.Operation): Algebra.Operation =>
      algebra.createProject(pattern, algebraUtils.inScopeVariables(pattern));
    const { head, results } = JSON.parse(this.view.query(this.textOf(operation, select), 'json')) as JsonResults;
    const rows = this.checked(results.bindings);
    const variables = head.vars.map((name) => terms.variable(name));
    const valueIn = (row: (typeof rows)[number], { value }: RDF.Variable) =>
      Object.hasOwn(row, value) ? row[value] : undefined;
    const stream = new ArrayIterator(rows, { autoStart: false, preserve: false }).map((row): RDF.Bindings => {
      const entries: [RDF.Variable, RDF.Term][] = [];
      for (const variable of variables) {
        const value = valueIn(row, variable);
        if (value) entries.push([variable, termOf(value)]);
      }
      return bindings.bindings(entries);
    });
    const columns = variables.map((variable) => ({
      variable,
      canBeUndef: rows.some((row) => !valueIn(row, variable)),
    }));
    stream.setProperty('metadata', { ...metadata(rows.length), variables: columns });
    return stream;
  }

  queryQuads(operation: object): AsyncIterator<RDF.Quad> {
    const text = this.view.query(this.textOf(operation), RDF_FORMATS.nt.type);
    const triples = this.checked(new Parser({ format: 'N-Triples' }).parse(text));
    const stream = new ArrayIterator<RDF.Quad>(triples, { autoStart: false });
    stream.setProperty('metadata', metadata(triples.length));
    return stream;
  }

  queryBoolean(operation: object): Promise<boolean> {
    return Promise.resolve(
      (JSON.parse(this.view.query(this.textOf(operation), 'json')) as { boolean: boolean }).boolean,
    );
  }

  queryVoid(): Promise<void> {
    return Promise.reject(new Error('The store is read-only.'));
  }

  toString(): string {
    return this.referenceValue;
  }

  private textOf(operation: object, asQuery?: (query: Algebra.Operation) => Algebra.Operation): string {
    const { share } = this;
    return share.kind === 'whole' ? share.text : share.matches.queryText(operation as Algebra.Operation, asQuery);
  }

  private checked<Row>(rows: Row[]): Row[] {
    if (this.share.kind === 'whole' && rows.length > this.share.maxRows) throw tooManyRows(this.share.maxRows);
    return rows;
  }
}

function metadata(count: number): object {
  return {
    state: new MetadataValidationState(),
    cardinality: { type: 'exact', value: count },
    requestTime: CALL_MILLISECONDS,
  };
}
