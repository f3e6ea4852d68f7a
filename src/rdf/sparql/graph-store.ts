import { namedNode, Store, type NamedNode } from 'oxigraph';
import type { Queryable } from '../../db/database.js';
import { readCatalogue, type CatalogueEntry } from '../../db/summary-catalogue.js';
import { RDF_FORMATS, writeRdf } from '../formats/rdf-formats.js';
import { SpatialIndex } from '../geosparql/spatial-index.js';
import type { Iris } from '../iris.js';
import { PREFIXES } from '../triples.js';
import { partsOf, type GraphPart } from './graph-parts.js';
import { SparqlError, type DatasetClause } from './messages.js';
import { readGeometries } from './oxigraph-results.js';

export interface Needs {
  /** Null for the endpoint's own: the current summaries as the default graph, and every summary as a named one. */
  readonly dataset: DatasetClause | null;
  readonly defaultGraph: boolean;
  /** The IRIs that the query names after GRAPH, or `all` if it has a variable there. */
  readonly namedGraphs: readonly string[] | 'all';
  readonly venues: boolean;
}

/** The store as one query sees it. */
export interface DatasetView {
  /** Oxigraph's answer in this media type. */
  query(text: string, type: string): string;
  /** The spatial indexes of the default graph, or of the named graphs. */
  indexes(named: boolean): SpatialIndex[];
}

interface Graph {
  readonly name: NamedNode;
  /** The keys of the parts that it holds. */
  readonly parts: Set<string>;
  index?: SpatialIndex;
}

interface Wanted {
  /** Null for a merge of several summaries. */
  readonly name: string | null;
  /** All that it may hold, and what this query needs of that. */
  readonly allowed: ReadonlySet<string>;
  readonly needed: readonly GraphPart[];
}

/**
 * The summaries that have been queried, in Oxigraph. A default graph of several summaries is a graph of its own, since
 * Oxigraph would count a triple that two of them share twice. Oxigraph frees no memory of deleted triples, so room is
 * made by starting afresh.
 */
export class GraphStore {
  private store = new Store();
  private graphs = new Map<string, Graph>();
  private size = 0;

  constructor(
    private readonly db: Queryable,
    private readonly iris: Iris,
    private readonly maxTriples: number,
  ) {}

  /** Brings in what the query needs, as the database has it now. */
  async open({ dataset, defaultGraph, namedGraphs, venues }: Needs): Promise<DatasetView> {
    const catalogue = await readCatalogue(this.db);
    const among = (entries: CatalogueEntry[], names: readonly string[]): CatalogueEntry[] =>
      entries.filter(({ id }) => names.includes(this.iris.summary(id)));
    const merged = dataset ? among(catalogue, dataset.defaultGraphs) : catalogue.filter(({ current }) => current);
    const offered = dataset ? among(catalogue, dataset.namedGraphs) : catalogue;
    const wantedDefault = defaultGraph && merged.length > 0 ? [this.want(merged, venues)] : [];
    const wantedNamed = (namedGraphs === 'all' ? offered : among(offered, namedGraphs)).map((entry) =>
      this.want([entry], venues),
    );
    await this.provide([
      ...wantedNamed,
      ...wantedDefault.filter(({ name }) => !wantedNamed.some((each) => each.name === name)),
    ]);

    const [defaults, named] = [wantedDefault, wantedNamed].map((list) =>
      list.flatMap((wanted) => this.find(wanted) ?? []),
    );
    const options = {
      base_iri: this.iris.sparql,
      default_graph: defaults.map(({ name }) => name),
      named_graphs: named.map(({ name }) => name),
    };
    return {
      query: (text, type) => this.store.query(text, { ...options, results_format: type }) as string,
      indexes: (inNamed) => (inNamed ? named : defaults).map((graph) => (graph.index ??= this.buildIndex(graph))),
    };
  }

  private want(summaries: readonly CatalogueEntry[], venues: boolean): Wanted {
    const parts = partsOf(this.db, this.iris, summaries);
    return {
      name: summaries.length === 1 ? this.iris.summary(summaries[0].id) : null,
      allowed: new Set(parts.map(({ key }) => key)),
      needed: parts.filter(({ isVenues }) => venues || !isVenues),
    };
  }

  /** The fullest graph that holds nothing that it should not. */
  private find({ name, allowed }: Wanted): Graph | undefined {
    return [...this.graphs]
      .filter(
        ([key, { parts }]) =>
          (name ? key === name : key.startsWith('urn:')) && [...parts].every((part) => allowed.has(part)),
      )
      .map(([, graph]) => graph)
      .sort((a, b) => b.parts.size - a.parts.size)
      .at(0);
  }

  private async provide(wanted: readonly Wanted[]): Promise<void> {
    const sizeOf = (parts: readonly GraphPart[]): number => parts.reduce((sum, { size }) => sum + size, 0);
    const missing = (each: Wanted): GraphPart[] => {
      const graph = this.find(each);
      return each.needed.filter(({ key }) => !graph?.parts.has(key));
    };
    const total = sizeOf(wanted.flatMap(({ needed }) => needed));
    if (total > this.maxTriples) {
      throw new SparqlError(
        413,
        `The query reads about ${total} triples, and ${this.maxTriples} fit in memory (GEOSUMMLY_SPARQL_MEMORY_MB). Name fewer summaries with FROM or FROM NAMED.`,
      );
    }
    const stale = wanted.some((each) => each.name !== null && this.graphs.has(each.name) && !this.find(each));
    if (stale || this.size + sizeOf(wanted.flatMap(missing)) > this.maxTriples) this.clear();
    try {
      for (const each of wanted) {
        const graph = this.find(each) ?? this.create(each.name ?? `urn:geosummly:merge:${this.graphs.size}`);
        for (const part of missing(each)) await this.load(graph, part);
      }
    } catch (error) {
      // A part that is half loaded cannot be taken out again.
      if (!(error instanceof WebAssembly.RuntimeError)) this.clear();
      throw error;
    }
  }

  private create(name: string): Graph {
    const graph = { name: namedNode(name), parts: new Set<string>() };
    this.graphs.set(name, graph);
    return graph;
  }

  private async load(graph: Graph, part: GraphPart): Promise<void> {
    const options = { format: RDF_FORMATS.nt.type, to_graph_name: graph.name, lenient: true };
    for await (const triples of part.triples()) {
      this.store.load(writeRdf(RDF_FORMATS.nt, triples), options);
      this.size += triples.length;
    }
    graph.parts.add(part.key);
    graph.index = undefined;
  }

  private clear(): void {
    // Left to the garbage collector, the old store could still be there when the new one needs its memory.
    (this.store as Store & { free(): void }).free();
    [this.store, this.graphs, this.size] = [new Store(), new Map<string, Graph>(), 0];
  }

  private buildIndex({ name }: Graph): SpatialIndex {
    const query = `SELECT ?geometry ?wkt { ?geometry <${PREFIXES.geo}asWKT> ?wkt }`;
    return new SpatialIndex(
      readGeometries(this.store.query(query, { default_graph: name, results_format: 'tsv' }) as string),
    );
  }
}
