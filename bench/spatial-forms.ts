// Ways in which people ask for the venues around Milan's cathedral.

import { circle } from '@turf/turf';
import { toWkt } from '../src/rdf/model/geometry.js';
import { PREFIXES } from '../src/rdf/triples.js';

export interface BenchQuery {
  name: string;
  query: string;
  /** Where Oxigraph lacks a function. */
  forOxigraph?: string;
}

export const PROLOGUE = Object.entries(PREFIXES)
  .map(([name, space]) => `PREFIX ${name}: <${space}>\n`)
  .join('');

const wkt = (text: string) => `"${text}"^^geo:wktLiteral`;
const box = (west: number, south: number, east: number, north: number) =>
  wkt(`POLYGON((${west} ${south}, ${east} ${south}, ${east} ${north}, ${west} ${north}, ${west} ${south}))`);

const PLACED = '?v a schema:Place ; geo:hasGeometry/geo:asWKT ?w';
const DUOMO = wkt('POINT(9.19 45.4642)');
const CENTRE = box(9.18, 45.46, 9.2, 45.47);
const STATION = box(9.2, 45.48, 9.21, 45.49);
/** As many corners as our buffer has. */
const AROUND_DUOMO = wkt(toWkt(circle([9.19, 45.4642], 0.3, { steps: 64 }).geometry));
const inBuffer = (area: string) =>
  `SELECT ?v { BIND(${DUOMO} AS ?p) BIND(${area} AS ?area) ${PLACED} FILTER(geof:sfWithin(?w, ?area)) }`;

const FORMS: BenchQuery[] = [
  { name: 'in a box', query: `SELECT ?v { ${PLACED} FILTER(geof:sfWithin(?w, ${CENTRE})) }` },
  { name: 'inside GRAPH ?g', query: `SELECT ?g ?v { GRAPH ?g { ${PLACED} FILTER(geof:sfWithin(?w, ${CENTRE})) } }` },
  {
    name: 'two boxes joined by ||',
    query: `SELECT ?v { ${PLACED} FILTER(geof:sfWithin(?w, ${CENTRE}) || geof:sfWithin(?w, ${STATION})) }`,
  },
  {
    name: 'BIND of a point and its buffer',
    query: inBuffer('geof:buffer(?p, 300, uom:metre)'),
    forOxigraph: inBuffer(AROUND_DUOMO),
  },
  {
    name: 'ORDER BY distance with LIMIT',
    query: `SELECT ?v { ${PLACED} } ORDER BY (geof:distance(?w, ${DUOMO}, uom:metre)) ?v LIMIT 10`,
  },
  {
    name: 'a filter inside OPTIONAL',
    query: `SELECT ?k (COUNT(?v) AS ?n) { ?k a skos:Concept OPTIONAL { ${PLACED} ; gs:category ?k FILTER(geof:sfWithin(?w, ${CENTRE})) } } GROUP BY ?k`,
  },
];

export const SPATIAL_FORMS = FORMS.map(({ name, query, forOxigraph = query }) => ({
  name,
  query: PROLOGUE + query,
  forOxigraph: PROLOGUE + forOxigraph,
}));
