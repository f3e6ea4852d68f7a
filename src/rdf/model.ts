import { bbox } from '@turf/turf';
import type { MultiPolygon, Point, Polygon } from 'geojson';
import type { Quad } from 'n3';
import { boxRing } from '../analysis/box.js';
import { flatParameters } from '../app/summary-geojson.js';
import type {
  ClusterMembers,
  StoredCategory,
  StoredCluster,
  StoredDataset,
  StoredSummary,
  StoredVenue,
} from '../types/stored.js';
import type { Iris } from './iris.js';
import { about, iri, term, text, typed } from './triples.js';

function wkt({ type, coordinates }: Point | Polygon | MultiPolygon): string {
  const list = (node: unknown[]): string =>
    typeof node[0] === 'number' ? node.join(' ') : `(${(node as unknown[][]).map(list).join(', ')})`;
  return type.toUpperCase() + list(type === 'Point' ? [coordinates] : coordinates);
}

function geometry(subject: string, shape: Point | Polygon | MultiPolygon): Quad[] {
  return about(subject, { 'rdf:type': term('geo:Geometry'), 'geo:asWKT': typed(wkt(shape), 'geo:wktLiteral') });
}

export function clusterTriples(
  iris: Iris,
  cluster: StoredCluster,
  members: ClusterMembers,
  summary: StoredSummary,
): Quad[] {
  const subject = iris.cluster(cluster);
  const [west, south, east, north] = bbox(cluster.hull);
  return [
    ...about(subject, {
      'rdf:type': [term('gs:Cluster'), term('geo:Feature')],
      'rdfs:label': text(cluster.label),
      'gs:category': cluster.categories.map((slug) => iri(iris.category(slug))),
      'gs:summary': iri(iris.summary(summary.id)),
      'prov:wasGeneratedBy': iri(`${iris.summary(summary.id)}#run`),
      'geo:hasGeometry': iri(`${subject}#hull`),
      'geo:hasCentroid': iri(`${subject}#centroid`),
      'geo:hasBoundingBox': iri(`${subject}#box`),
      'gs:venueCount': typed(cluster.venueCount, 'xsd:integer'),
      'gs:surface': typed(cluster.surface, 'xsd:double'),
      'gs:density': typed(cluster.density, 'xsd:double'),
      'gs:heterogeneity': typed(cluster.heterogeneity, 'xsd:double'),
      'gs:sse': typed(cluster.sse, 'xsd:double'),
      'gs:lift': typed(cluster.lift, 'xsd:double'),
      'gs:significance': typed(cluster.significance, 'xsd:double'),
      'geo:sfContains': members.venueNumbers.map((number) => iri(iris.venue({ owner: summary.datasetId, number }))),
    }),
    ...geometry(`${subject}#hull`, cluster.hull),
    ...geometry(`${subject}#centroid`, { type: 'Point', coordinates: cluster.centroid }),
    ...geometry(`${subject}#box`, { type: 'Polygon', coordinates: [boxRing(west, south, east, north)] }),
    ...about(`${subject}#annotation`, {
      'rdf:type': term('oa:Annotation'),
      'oa:hasTarget': iri(`${subject}#hull`),
      'oa:hasBody': iri(subject),
    }),
  ];
}

export function categoryTriples(iris: Iris, { slug, name, parent }: StoredCategory): Quad[] {
  return about(iris.category(slug), {
    'rdf:type': term('skos:Concept'),
    'skos:prefLabel': text(name),
    'skos:notation': text(slug),
    'skos:broader': parent === null ? null : iri(iris.category(parent)),
  });
}

export function venueTriples(iris: Iris, venue: StoredVenue): Quad[] {
  const subject = iris.venue(venue);
  return [
    ...about(subject, {
      'rdf:type': [term('schema:Place'), term('geo:Feature')],
      'rdfs:label': text(venue.name),
      'dcterms:identifier': text(venue.id),
      'gs:category': venue.categories.map((slug) => iri(iris.category(slug))),
      'geo:hasGeometry': iri(`${subject}#point`),
    }),
    ...geometry(`${subject}#point`, { type: 'Point', coordinates: [venue.longitude, venue.latitude] }),
  ];
}

/** The summary, and the run, parameters and sources that made it. */
export function summaryTriples(iris: Iris, summary: StoredSummary, { sources }: StoredDataset): Quad[] {
  const subject = iris.summary(summary.id);
  const sourceIris = sources.map((_, i) => `${subject}#source-${i + 1}`);
  return [
    ...about(subject, {
      'rdf:type': [term('gs:Summary'), term('prov:Entity')],
      'gs:region': iri(iris.region(summary.regionSlug)),
      'prov:wasGeneratedBy': iri(`${subject}#run`),
      'prov:wasDerivedFrom': sourceIris.map(iri),
    }),
    ...about(`${subject}#run`, {
      'rdf:type': term('prov:Activity'),
      'gs:method': text(summary.parameters.method.name),
      'gs:parameters': typed(JSON.stringify(flatParameters(summary)), 'rdf:JSON'),
      'prov:used': sourceIris.map(iri),
      'prov:endedAtTime': typed(summary.createdAt.toISOString(), 'xsd:dateTime'),
    }),
    ...sources.flatMap(({ name, licence, attribution }, i) =>
      about(sourceIris[i], {
        'rdf:type': term('prov:Entity'),
        'dcterms:title': text(name),
        'dcterms:license': text(licence),
        'dcterms:rights': text(attribution),
      }),
    ),
  ];
}
