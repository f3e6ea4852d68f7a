import { DataFactory, type Quad } from 'n3';
import { METRIC_NAMES } from '../analysis/cluster-metrics.js';
import { clusterFeatures, shapeOf, summaryGeoJson } from '../app/summaries/summary-geojson.js';
import { csvRecord, LINKED_DATA_CSV, type CsvValue } from '../csv.js';
import { memberId } from '../types/ids.js';
import type { ShapeName } from '../types/shapes.js';
import type { ClusterDocument } from './cluster-turtle.js';
import { RDF_FORMATS, streamRdf, type RdfFormat } from './formats/rdf-formats.js';
import type { Iris } from './iris.js';
import { toWkt } from './model/geometry.js';
import type { SummaryReader } from './summary-reader.js';
import { iri } from './triples.js';

/** A whole summary in one format. */
export interface Dump {
  /** Its address below the summary's. */
  readonly file: string;
  readonly type: string;
  /** RDF has all shapes but the footprint, whatever `shape` is. */
  write(reader: SummaryReader, iris: Iris, shape?: ShapeName): AsyncIterable<string>;
}

function rdfDump(
  suffix: keyof typeof RDF_FORMATS,
  triples = (reader: SummaryReader, iris: Iris) => reader.triples(iris),
): Dump {
  const format: RdfFormat = RDF_FORMATS[suffix];
  return {
    file: `dump.${suffix}`,
    type: format.type,
    write: (reader, iris) => streamRdf(format, triples(reader, iris)),
  };
}

async function* inNamedGraph(reader: SummaryReader, iris: Iris): AsyncGenerator<Quad[]> {
  const graph = iri(iris.summary(reader.summary.id));
  for await (const batch of reader.triples(iris))
    yield batch.map(({ subject, predicate, object }) => DataFactory.quad(subject, predicate, object, graph));
}

async function* geoJson(reader: SummaryReader, _: Iris, shape?: ShapeName): AsyncGenerator<string> {
  const { summary, categories, dataset } = reader;
  const { features, ...head } = summaryGeoJson(summary, [], categories, dataset.sources);
  yield `${JSON.stringify(head).slice(0, -1)},"features":[`;
  const featureOf = clusterFeatures(summary, categories, shape);
  let separator = '\n';
  for await (const batch of reader.clusters()) {
    yield separator + batch.map((each) => JSON.stringify(featureOf(reader.withCells(each)))).join(',\n');
    separator = ',\n';
  }
  yield '\n]}\n';
}

function record(...values: CsvValue[]): string {
  return csvRecord(LINKED_DATA_CSV, values);
}

/** CSV has no place for terms of use but its rows. */
function termsOf({ dataset }: SummaryReader): string[] {
  return (['licence', 'attribution'] as const).map((key) =>
    [...new Set(dataset.sources.flatMap((source) => source[key] ?? []))].join('; '),
  );
}

const METRICS = ['venueCount', 'cellCount', ...METRIC_NAMES] as const;

const PORTRAIT = ['name', 'placeName', 'nameSource', 'description', 'rank'] as const;

/** `wkt` is the hull unless another shape is asked for, and later columns follow the terms, as programs expect both. */
async function* clustersCsv(reader: SummaryReader, iris: Iris, shape: ShapeName = 'hull'): AsyncGenerator<string> {
  const terms = termsOf(reader);
  yield record(
    'id',
    'iri',
    'label',
    'categories',
    ...METRICS,
    'longitude',
    'latitude',
    'wkt',
    'licence',
    'attribution',
    ...PORTRAIT,
    'outline',
  );
  const rowOf = (document: ClusterDocument): string => {
    const { cluster } = document;
    return record(
      memberId(cluster),
      iris.cluster(cluster),
      cluster.label,
      cluster.categories.join(' '),
      ...METRICS.map((metric) => cluster[metric]),
      ...cluster.centroid,
      toWkt(shapeOf(reader.withCells(document), shape)),
      ...terms,
      ...PORTRAIT.map((field) => cluster[field]),
      toWkt(cluster.outline),
    );
  };
  for await (const batch of reader.clusters()) yield batch.map(rowOf).join('');
}

async function* venuesCsv(reader: SummaryReader, iris: Iris): AsyncGenerator<string> {
  const terms = termsOf(reader);
  const names = new Map(reader.categories.map(({ slug, name }) => [slug, name]));
  yield record(
    'id',
    'iri',
    'name',
    'category',
    'subcategory',
    'longitude',
    'latitude',
    'popularity',
    'licence',
    'attribution',
  );
  for await (const batch of reader.venues()) {
    yield batch
      .map((venue) => {
        const categories = [0, 1].map((level) => names.get(venue.categories[level]) ?? null);
        const { id, name, longitude, latitude, popularity } = venue;
        return record(id, iris.venue(venue), name, ...categories, longitude, latitude, popularity, ...terms);
      })
      .join('');
  }
}

/** By the name that `geosummly export --format` takes. */
export const DUMPS = {
  nquads: rdfDump('nq', inNamedGraph),
  turtle: rdfDump('ttl'),
  ntriples: rdfDump('nt'),
  jsonld: rdfDump('jsonld'),
  geojson: { file: 'dump.geojson', type: 'application/geo+json', write: geoJson },
  csv: { file: 'dump.csv', type: 'text/csv', write: clustersCsv },
  'venues-csv': { file: 'venues.csv', type: 'text/csv', write: venuesCsv },
} as const satisfies Record<string, Dump>;
