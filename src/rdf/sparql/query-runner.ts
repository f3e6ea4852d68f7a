import { QueryEngine } from '@comunica/query-sparql';
import type { QueryAlgebraContext } from '@comunica/types';
import { Algebra } from '@traqula/algebra-transformations-1-2';
import type { Queryable } from '../../db/database.js';
import { GeosummlyError, messageOf } from '../../errors.js';
import { RDF_TYPES } from '../formats/rdf-formats.js';
import { RESULT_FORMATS } from '../formats/result-formats.js';
import type { Iris } from '../iris.js';
import { operationsIn, terms } from './algebra.js';
import { EXTENSION_FUNCTIONS, foldGeoCalls, isGeoCall, makeGeoCallsLenient } from './geo-calls.js';
import { GraphStore, type DatasetView, type Needs } from './graph-store.js';
import { memoryBudget } from './limits.js';
import { Matches } from './matches.js';
import { SparqlError, type SparqlRequest, type SparqlSettings } from './messages.js';
import { OxigraphSource, type Share } from './oxigraph-source.js';
import { parseQuery, type ParsedQuery } from './parse-query.js';
import { atMost } from './query-text.js';
import { readsVenues } from './reads-venues.js';
import { checkServiceAddress, serviceFetch } from './service-fetch.js';
import { planSpatialFilters } from './spatial-plan.js';
import { writeResult } from './write-result.js';

const { Types } = Algebra;

/** A query that has passed every check that needs no data. */
export interface CheckedQuery extends ParsedQuery {
  readonly text: string;
  /** The media type of its answer. */
  readonly type: string;
  readonly federated: boolean;
  readonly needs: Needs;
}

/** Answers a query in three steps: `check` it, `load` what it reads, and `run` it. */
export class QueryRunner {
  private readonly engine = new QueryEngine();
  private readonly store: GraphStore;

  constructor(
    db: Queryable,
    private readonly iris: Iris,
    private readonly settings: SparqlSettings,
  ) {
    this.store = new GraphStore(db, iris, memoryBudget(settings).triples);
  }

  check({ query, dataset, tableType, graphType }: SparqlRequest): CheckedQuery {
    const parsed = parseQuery(query, this.iris.sparql);
    const isGraph = parsed.form === 'construct' || parsed.form === 'describe';
    const type = isGraph ? graphType : tableType;
    if (!type) {
      const offers = isGraph ? RDF_TYPES : Object.values(RESULT_FORMATS).map((format) => format.type);
      throw new SparqlError(406, `The result of ${parsed.form.toUpperCase()} is available as: ${offers.join(', ')}.`);
    }
    const operations = operationsIn(parsed.operation);
    const services = operations.filter((each) => each.type === Types.SERVICE);
    for (const { name } of services) {
      if (name.termType === 'Variable')
        throw new SparqlError(400, `SERVICE takes an IRI here, not the variable ?${name.value}.`);
      checkServiceAddress(name.value, this.settings.sparqlServiceHosts);
    }
    const graphs = operations.flatMap((each) =>
      each.type === Types.PATTERN || each.type === Types.PATH ? each.graph : [],
    );
    const needs: Needs = {
      dataset: dataset ?? parsed.dataset,
      defaultGraph: parsed.form === 'describe' || graphs.some(({ termType }) => termType === 'DefaultGraph'),
      namedGraphs: parsed.graphNames.some(({ termType }) => termType === 'Variable')
        ? 'all'
        : parsed.graphNames.map(({ value }) => value),
      venues: readsVenues(parsed.operation, this.iris),
    };
    return { ...parsed, text: query, type, federated: services.length > 0, needs };
  }

  load({ needs }: CheckedQuery): Promise<DatasetView> {
    return this.store.open(needs);
  }

  /** `signal` ends the requests of its SERVICE clauses. */
  async *run(query: CheckedQuery, view: DatasetView, signal: AbortSignal): AsyncGenerator<string> {
    try {
      const { operation, share } = this.plan(query, view);
      const context = {
        '@comunica/bus-query-operation:querySources': [{ source: new OxigraphSource(view, share) }],
        dataFactory: terms,
        baseIRI: this.iris.sparql,
        readOnly: true,
        extensionFunctions: EXTENSION_FUNCTIONS,
        fetch: serviceFetch(this.settings, signal),
        invalidateCache: query.federated,
      };
      const result = await this.engine.query(operation, context as unknown as QueryAlgebraContext);
      yield* writeResult(result, query.type, this.settings.sparqlMaxRows);
    } catch (error) {
      const passed = [SparqlError, GeosummlyError, WebAssembly.RuntimeError, RangeError];
      if (
        passed.some((kind) => error instanceof kind) ||
        (error as NodeJS.ErrnoException).code === 'ERR_STRING_TOO_LONG'
      )
        throw error;
      const reason = messageOf(error).slice(0, 1000);
      throw query.federated
        ? new SparqlError(502, `The federated query failed: ${reason}`)
        : new SparqlError(400, `The query cannot be evaluated: ${reason}`);
    }
  }

  /** Oxigraph gets the whole query, unless it has a SERVICE or a GeoSPARQL call that the index has not settled. */
  private plan(query: CheckedQuery, view: DatasetView): { operation: Algebra.Operation; share: Share } {
    const hasGeoCalls = (operation: Algebra.Operation): boolean => operationsIn(operation).some(isGeoCall);
    const matches = new Matches();
    const operation = planSpatialFilters(foldGeoCalls(query.operation), view, matches);
    if (query.federated || hasGeoCalls(operation))
      return {
        operation: makeGeoCallsLenient(operation),
        share: { kind: 'patterns', expressions: !query.federated, matches },
      };

    // Oxigraph builds its whole answer in memory. One row more than we may send shows that there are too many.
    const maxRows = this.settings.sparqlMaxRows;
    const unbounded =
      query.form === 'select' && !(operation.type === Types.SLICE && (operation.length ?? Infinity) <= maxRows);
    let { text } = query;
    if (hasGeoCalls(query.operation) || (unbounded && !query.openEnded))
      text = matches.queryText(unbounded ? atMost(operation, maxRows + 1) : operation);
    else if (unbounded) text += `\nLIMIT ${maxRows + 1}`;
    return { operation, share: { kind: 'whole', text, maxRows } };
  }
}
