import { beforeAll, describe, expect, test } from 'vitest';
import { readShape } from '../../src/rdf/geosparql/shape.js';
import { boxesAround, SpatialIndex } from '../../src/rdf/geosparql/spatial-index.js';
import { town } from '../support/cities.js';
import { useAnyDatabase } from '../support/databases.js';
import { FEW_CLUSTERS, post, refusal, select } from '../support/rdf.js';
import { useSite } from '../support/site.js';

const site = useSite(useAnyDatabase());
const wkt = (text: string) => `"${text}"^^geo:wktLiteral`;
const epsg = (code: number, text: string) => wkt(`<http://www.opengis.net/def/crs/EPSG/0/${code}> ${text}`);
const value = async (expression: string) => (await select(site.url, `SELECT (${expression} AS ?x) {}`))[0].x;
const postgis = async (expression: string, ...values: unknown[]) =>
  (await site.database.pool.query(`select ${expression} as x`, values)).rows[0].x;
const [A, B, C] = [1, 2, 3].map((n) => `ST_GeomFromText($${n}, 4326)`);

const SHAPES = [
  'POINT(9.1 45.1)',
  'POINT(9 45.1)',
  'POINT(-56.2 -34.9)',
  'MULTIPOINT((9.05 45.05), (9.5 45.5))',
  'LINESTRING(8.9 45.05, 9.3 45.15)',
  'LINESTRING(9.15 44.9, 9.15 45.4)',
  'POLYGON((9 45, 9.2 45, 9.2 45.2, 9 45.2, 9 45))',
  'POLYGON((9.2 45.2, 9 45.2, 9 45, 9.2 45, 9.2 45.2))',
  'POLYGON((9.2 45, 9.4 45, 9.2 45.1, 9.2 45))',
  'POLYGON((9.03 45.03, 9.3 45.03, 9.3 45.3, 9.03 45.3, 9.03 45.03), (9.08 45.08, 9.12 45.08, 9.12 45.12, 9.08 45.12, 9.08 45.08))',
  'POLYGON((9 45, 9.06 45, 9.06 45.02, 9 45))',
  'POLYGON((9.01 45.11, 9.02 45.11, 9.02 45.12, 9.01 45.11))',
  'MULTIPOLYGON(((9.01 45.01, 9.02 45.01, 9.02 45.02, 9.01 45.01)), ((10 46, 10.1 46, 10 46.1, 10 46)))',
];
const values = (name: string) => `VALUES ?${name} { ${SHAPES.map(wkt).join(' ')} }`;
const each = (expression: string) => select(site.url, `SELECT ?a (${expression} AS ?x) { ${values('a')} }`);
async function eachPair(expression: string) {
  const rows = await select(site.url, `SELECT ?a ?b (${expression} AS ?x) { ${values('a')} ${values('b')} }`);
  expect(rows).toHaveLength(SHAPES.length ** 2);
  return rows;
}

describe('as in PostGIS', () => {
  test.each(['Equals', 'Disjoint', 'Intersects', 'Touches', 'Crosses', 'Within', 'Contains', 'Overlaps'])(
    'sf%s',
    async (name) => {
      const rows = await eachPair(`geof:sf${name}(?a, ?b)`);
      for (const { a, b, x } of rows)
        expect(x, `${a} ${b}`).toBe(String(await postgis(`ST_${name}(${A}, ${B})`, a, b)));
      expect(new Set(rows.map(({ x }) => x)).size).toBe(2);
    },
  );

  // Each relation is restated in PostGIS's own terms, so that a slip in one of our patterns would show.
  const AREAS = `GeometryType(a) = 'POLYGON' and GeometryType(b) = 'POLYGON'`;
  const EDGES_MEET = 'ST_Intersects(ST_Boundary(a), ST_Boundary(b))';
  test.each([
    ['ehEquals', 'rcc8eq', 'ST_Equals(a, b)'],
    ['ehDisjoint', 'rcc8dc', 'ST_Disjoint(a, b)'],
    ['ehMeet', 'rcc8ec', 'ST_Touches(a, b)'],
    ['ehOverlap', 'rcc8po', 'ST_Overlaps(a, b)'],
    ['ehInside', 'rcc8ntpp', 'ST_ContainsProperly(b, a)'],
    ['ehContains', 'rcc8ntppi', 'ST_ContainsProperly(a, b)'],
    ['ehCoveredBy', 'rcc8tpp', `ST_Within(a, b) and not ST_Equals(a, b) and ${EDGES_MEET}`],
    ['ehCovers', 'rcc8tppi', `ST_Contains(a, b) and not ST_Equals(a, b) and ${EDGES_MEET}`],
  ])('%s and %s, of areas', async (egenhofer, rcc8, meaning) => {
    const rows = await eachPair(`CONCAT(STR(geof:${egenhofer}(?a, ?b)), " ", STR(geof:${rcc8}(?a, ?b)))`);
    for (const { a, b, x } of rows) {
      const expected = await postgis(`(select ${meaning} from ${A} as a, ${B} as b where ${AREAS})`, a, b);
      if (expected !== null) expect(x, `${a} ${b}`).toBe(`${expected} ${expected}`);
    }
    expect(rows.map(({ x }) => x)).toContain('true true');
  });

  test.each(['T*F**F***', '1*T***T**', 'FF*FF****'])('relate by %s', async (pattern) => {
    for (const { a, b, x } of await eachPair(`geof:relate(?a, ?b, "${pattern}")`))
      expect(x, `${a} ${b}`).toBe(String(await postgis(`ST_Relate(${A}, ${B}, '${pattern}')`, a, b)));
  });

  test('length', async () => {
    for (const { a, x } of await each('geof:length(?a, uom:kilometre)'))
      expect(1000 * Number(x)).toBeCloseTo(
        await postgis(`ST_Length(${A}::geography) + ST_Perimeter(${A}::geography)`, a),
        3,
      );
  });

  test('boundary', async () => {
    for (const { a, x } of await each('geof:boundary(?a)'))
      expect(await postgis(`ST_Equals(ST_Boundary(${A}), ${B})`, a, x), a).toBe(true);
  });

  test.each(['minX', 'maxX', 'minY', 'maxY'])('%s', async (name) => {
    for (const { a, x } of await each(`geof:${name}(?a)`))
      expect(Number(x)).toBe(await postgis(`ST_${name.at(-1)}${name.slice(0, 3)}(${A})`, a));
  });

  test('asGeoJSON, and back', async () => {
    for (const { a, x } of await each('geof:asGeoJSON(?a)'))
      expect(JSON.parse(x)).toEqual(await postgis(`ST_AsGeoJSON(${A})::json`, a));
    for (const { a, x } of await each('geof:asWKT(geof:asGeoJSON(?a))'))
      expect(await postgis(`ST_OrderingEquals(${A}, ${B})`, a, x), a).toBe(true);
  });

  test('transform', async () => {
    for (const { a, x } of await each('geof:transform(?a, <http://www.opengis.net/def/crs/EPSG/0/3857>)')) {
      const [crs, text] = x.split('> ');
      expect(crs).toMatch(/3857$/);
      expect(
        await postgis(`ST_HausdorffDistance(ST_Transform(${A}, 3857), ST_SetSRID(${B}, 3857))`, a, text),
      ).toBeLessThan(0.001);
    }
  });

  test('distance', async () => {
    for (const { a, b, x } of await eachPair('geof:distance(?a, ?b, uom:metre)')) {
      const expected = await postgis(`ST_Distance(${A}::geography, ${B}::geography, false)`, a, b);
      expect(Math.abs(Number(x) - expected), `${a} ${b}`).toBeLessThan(0.01);
    }
  });

  test('area', async () => {
    for (const { a, x } of await each('geof:area(?a, <http://qudt.org/vocab/unit/KiloM2>)'))
      expect(Number(x)).toBeCloseTo(await postgis(`ST_Area(${A}::geography) / 1e6`, a), 5);
  });

  test.each(['convexHull', 'envelope', 'centroid'])('%s', async (name) => {
    for (const { a, x } of await each(`geof:${name}(?a)`))
      expect(await postgis(`ST_HausdorffDistance(ST_${name}(${A}), ${B})`, a, x), a).toBeLessThan(1e-9);
  });

  test.each(['intersection', 'union', 'difference', 'symDifference'])('%s', async (name) => {
    const same = `(select case when ST_IsEmpty(g) then ST_IsEmpty(${C}) else ST_HausdorffDistance(g, ${C}) < 1e-9 and abs(ST_Area(g) - ST_Area(${C})) < 1e-9 end from ST_${name}(${A}, ${B}) as g)`;
    for (const { a, b, x } of await eachPair(`geof:${name}(?a, ?b)`))
      expect(await postgis(same, a, b, x), `${a} ${b} ${x}`).toBe(true);
  });

  test('buffer', async () => {
    const mismatch = `(select ST_Area(ST_SymDifference(g, ${B})) / ST_Area(g) from geometry(ST_Buffer(${A}::geography, 500, 16)) as g)`;
    for (const { a, x } of await each('geof:buffer(?a, 0.5, uom:kilometre)'))
      expect(await postgis(mismatch, a, x), a).toBeLessThan(0.02);
  });

  test.each([3857, 32632])('a literal in EPSG:%i', async (code) => {
    const projected = await postgis(`ST_AsText(ST_Transform(${A}, ${code}))`, SHAPES[0]);
    expect(Number(await value(`geof:distance(${epsg(code, projected)}, ${wkt(SHAPES[0])}, uom:metre)`))).toBeLessThan(
      0.01,
    );
  });
});

test('EPSG:4326 has latitude first, and a result keeps the CRS of the first argument', async () => {
  const point = epsg(4326, 'POINT(45.1 9.1)');
  expect(await value(`geof:sfWithin(${point}, ${wkt(SHAPES[6])})`)).toBe('true');
  expect(await value(`geof:sfWithin(${epsg(4326, 'POINT(9.1 45.1)')}, ${wkt(SHAPES[6])})`)).toBe('false');
  expect(await value(`geof:intersection(${point}, ${wkt(SHAPES[6])})`)).toBe(
    '<http://www.opengis.net/def/crs/EPSG/0/4326> POINT (45.1 9.1)',
  );
  expect(await value(`geof:sfContains(geof:buffer(${point}, 10, uom:metre), ${wkt(SHAPES[0])})`)).toBe('true');
});

test('a bad argument leaves its value unbound and the other rows alone', async () => {
  const bad = [wkt('POINT(1'), wkt('POINT(0 100)'), wkt(''), epsg(9999, 'POINT(1 1)'), '42', '<a:b>', 'UNDEF'];
  const rows = await select(
    site.url,
    `SELECT ?x { VALUES ?a { ${bad.join(' ')} ${wkt('POINT(0 1)')} } BIND(ROUND(geof:distance(?a, ${wkt('POINT(0 0)')}, uom:degree)) AS ?x) } ORDER BY ?x`,
  );
  expect(rows.map(({ x }) => x && Number(x))).toEqual([...bad.map(() => undefined), 1]);
  expect(await value(`geof:area(${wkt(SHAPES[6])}, uom:parsec)`)).toBeUndefined();
  expect(await refusal(post(site.url, 'ASK { FILTER(geof:sfWithin(?a)) }'))).toEqual([
    400,
    'geof:sfWithin takes 2 arguments, not 1.',
  ]);
});

test('a GeoJSON literal is a geometry, and what is made from it is GeoJSON too', async () => {
  const line = `'{"type":"LineString","coordinates":[[9.05,45.05,7],[9.15,45.15,3]]}'^^geo:geoJSONLiteral`;
  expect(await value(`geof:sfWithin(${line}, ${wkt(SHAPES[6])})`)).toBe('true');
  expect(JSON.parse(await value(`geof:boundary(${line})`)).type).toBe('MultiPoint');
  expect(await value(`DATATYPE(geof:buffer(${line}, 10))`)).toMatch(/#geoJSONLiteral$/);
  expect(await value(`geof:asGeoJSON(${epsg(4326, 'POINT(45 9)')})`)).toBe('{"type":"Point","coordinates":[9,45]}');
  expect([await value(`geof:minZ(${line})`), await value(`geof:maxZ(${wkt('POINT Z (1 2 3)')})`)]).toEqual(['3', '3']);
  expect(await value(`geof:minZ(${wkt('POINT(1 2)')})`)).toBeUndefined();
});

test.each([
  ['FILTER(geof:sfWithin(?w, "<gml:Point/>"^^geo:gmlLiteral))', 'type geo:gmlLiteral cannot be read'],
  ['VALUES ?a { "<a/>"^^geo:kmlLiteral 1 } FILTER(geof:area(?a) > 0)', 'type geo:kmlLiteral cannot be read'],
  [`FILTER(geof:sfWithin(?w, ${wkt('POLYGON((1 1, 2 2')}))`, '"POLYGON((1 1, 2 2" cannot be read as a geometry'],
  [`BIND(${epsg(9999, 'POINT(1 1)')} AS ?a) FILTER(geof:sfWithin(?w, ?a))`, 'EPSG/0/9999> is not supported'],
  [`FILTER(geof:sfWithin(?w, '{"type":"Feature"}'^^geo:geoJSONLiteral))`, 'GeoJSON must be a geometry'],
  [`BIND(geof:transform(${wkt('POINT(1 1)')}, <a:b>) AS ?a)`, 'The CRS <a:b> is not supported'],
])('says why it cannot answer %s', async (pattern, message) => {
  expect(await refusal(post(site.url, `SELECT * { ${pattern} }`))).toEqual([400, expect.stringContaining(message)]);
});

describe('the spatial index', () => {
  beforeAll(async () => {
    await site.store('town', town({ background: 300 }), FEW_CLUSTERS);
    await site.store('island', town({ west: 179.95, south: -17, background: 400 }), FEW_CLUSTERS);
  });
  const area = wkt('POLYGON((9 45, 9.06 45.01, 9.02 45.07, 9 45))');
  const VENUE = '?v a schema:Place ; geo:hasGeometry/geo:asWKT ?p .';
  const DISTRICT = '?c a gs:Cluster ; gs:category/skos:notation "food" ; geo:hasGeometry/geo:asWKT ?h .';

  test.each([
    [VENUE, `geof:sfWithin(?p, ${area})`],
    [VENUE, `geof:sfContains(geof:buffer(${epsg(4326, 'POINT(45.05 9.05)')}, 1, uom:kilometre), ?p) && ?v != <a:b>`],
    [`BIND(${area} AS ?area) ${VENUE}`, 'geof:sfIntersects(?area, ?p)'],
    [`VALUES ?area { ${area} } ${DISTRICT}`, 'geof:sfIntersects(?h, ?area)'],
    [VENUE, `2 >= geof:distance(${wkt('POINT(-179.999 -16.95)')}, ?p, uom:kilometre)`],
    [VENUE, `geof:sfWithin(?p, geof:buffer(${wkt('POINT(-179.999 -16.95)')}, 2000, uom:metre))`],
    [`${VENUE} BIND(geof:distance(?p, ${area}, uom:metre) AS ?d)`, '?d < 300'],
    [`${VENUE} ${DISTRICT}`, 'geof:distance(?p, ?h, uom:metre) < 500'],
    [`${VENUE} ${DISTRICT}`, 'geof:sfContains(?h, ?p) && geof:area(?h) > 0'],
    [`${DISTRICT} OPTIONAL { ?c geo:sfContains ?v . ?v geo:hasGeometry/geo:asWKT ?p }`, `geof:sfWithin(?p, ${area})`],
  ])('changes no answer: %s %s', async (pattern, condition) => {
    const rows = (filter) => select(site.url, `SELECT ?v ?c { ${pattern} FILTER(${filter}) } ORDER BY ?v ?c`);
    const scanned = await rows(`IF(${condition}, true, false)`);
    expect(scanned.length).toBeGreaterThan(0);
    expect(await rows(condition)).toEqual(scanned);
  });

  test('finds nothing far from the data', async () => {
    expect(await select(site.url, `SELECT ?v { ${VENUE} FILTER(geof:sfEquals(?p, ${wkt('POINT(0 0)')})) }`)).toEqual(
      [],
    );
  });

  test('offers only the geometries nearby', () => {
    const numbers = Array.from({ length: 1000 }, (_, i) => i);
    const index = new SpatialIndex(numbers, (i) => `POINT(${i / 100} 0)`);
    expect(index.search(boxesAround(readShape('POINT(5 0)'), 1200)).sort()).toEqual([499, 500, 501]);
  });
});
