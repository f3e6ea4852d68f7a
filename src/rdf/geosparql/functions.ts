import type * as RDF from '@rdfjs/types';
import { DataFactory } from 'n3';
import { PREFIXES, term, type Curie } from '../triples.js';
import { distance } from './distance.js';
import { centroid, convexHull, overlay, union, type Geometry } from './jts.js';
import { area, buffer } from './measures.js';
import { RELATIONS } from './relations.js';
import { inOnePlane, readShape, writeShape, type Shape } from './shape.js';
import { metresIn, squareMetresIn } from './units.js';

export interface GeoFunction {
  /** The least and the most arguments. */
  readonly arity: readonly [number, number];
  readonly datatype: RDF.NamedNode;
  /** Throws if an argument will not do. */
  call(args: readonly RDF.Term[]): RDF.Literal;
}

export function shapeOf(value: RDF.Term): Shape {
  const datatype = value.termType === 'Literal' && value.datatype.value;
  if (datatype !== term('geo:wktLiteral').value && datatype !== term('xsd:string').value)
    throw new RangeError('A geometry must be a geo:wktLiteral.');
  return readShape(value.value);
}

export function numberOf(value: RDF.Term): number {
  const isNumeric =
    value.termType === 'Literal' &&
    /#(double|float|decimal|\w*(integer|int|long|short|byte))$/i.test(value.datatype.value);
  if (!isNumeric || !Number.isFinite(parseFloat(value.value))) throw new RangeError('A radius must be a number.');
  return parseFloat(value.value);
}

function define(
  result: Curie,
  arity: GeoFunction['arity'],
  compute: (...args: RDF.Term[]) => string | number | boolean,
): GeoFunction {
  const datatype = term(result);
  return {
    arity,
    datatype,
    call(args) {
      const value = compute(...args);
      if (Number.isNaN(value)) throw new RangeError('The shape does not lie on the Earth.');
      return DataFactory.literal(String(value), datatype);
    },
  };
}

function unary(compute: (geometry: Geometry) => Geometry): GeoFunction {
  return define('geo:wktLiteral', [1, 1], (a) => writeShape(shapeOf(a).crs, compute(shapeOf(a).geometry)));
}

/** The result is in the CRS of the first argument. */
function binary(compute: (a: Geometry, b: Geometry) => Geometry): GeoFunction {
  return define('geo:wktLiteral', [2, 2], (a, b) => {
    const [own, { crs, first, second }] = [shapeOf(a).crs, inOnePlane(shapeOf(a), shapeOf(b))];
    const result = compute(first, second);
    return writeShape(own, crs === own ? result : own.fromLonLat(result));
  });
}

/** Without a unit, a measure is in metres. */
export const metresOf = (unit?: RDF.Term): number => (unit ? metresIn(unit.value) : 1);

const measureDistance = (a: RDF.Term, b: RDF.Term, unit?: RDF.Term): number =>
  distance(shapeOf(a), shapeOf(b)) / metresOf(unit);
const measureArea = (a: RDF.Term, unit?: RDF.Term): number =>
  area(shapeOf(a)) / (unit ? squareMetresIn(unit.value) : 1);
const drawBuffer = (a: RDF.Term, radius: RDF.Term, unit?: RDF.Term): string =>
  writeShape(shapeOf(a).crs, buffer(shapeOf(a), numberOf(radius) * metresOf(unit)));

const BY_NAME: Record<string, GeoFunction> = {
  ...Object.fromEntries(
    Object.entries(RELATIONS).map(([name, holds]) => [
      name,
      define('xsd:boolean', [2, 2], (a, b) => holds(shapeOf(a), shapeOf(b))),
    ]),
  ),
  distance: define('xsd:double', [2, 3], measureDistance),
  metricDistance: define('xsd:double', [2, 2], measureDistance),
  area: define('xsd:double', [1, 2], measureArea),
  metricArea: define('xsd:double', [1, 1], measureArea),
  buffer: define('geo:wktLiteral', [2, 3], drawBuffer),
  metricBuffer: define('geo:wktLiteral', [2, 2], drawBuffer),
  convexHull: unary(convexHull),
  envelope: unary((geometry) => geometry.getEnvelope()),
  centroid: unary(centroid),
  intersection: binary(overlay.intersection),
  union: binary(union),
  difference: binary(overlay.difference),
  symDifference: binary(overlay.symDifference),
  getSRID: define('xsd:anyURI', [1, 1], (a) => shapeOf(a).crs.iri),
};

/** By IRI. */
export const GEO_FUNCTIONS: ReadonlyMap<string, GeoFunction> = new Map(
  Object.entries(BY_NAME).map(([name, definition]) => [PREFIXES.geof + name, definition]),
);
