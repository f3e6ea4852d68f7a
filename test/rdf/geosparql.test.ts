import { beforeAll, describe, expect, test } from 'vitest';
import { RELATIONS } from '../../src/rdf/geosparql/relations.js';
import { readShape } from '../../src/rdf/geosparql/shape.js';
import { SpatialIndex } from '../../src/rdf/geosparql/spatial-index.js';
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
  test.each(Object.keys(RELATIONS))('%s', async (name) => {
    const rows = await eachPair(`geof:${name}(?a, ?b)`);
    for (const { a, b, x } of rows)
      expect(x, `${a} ${b}`).toBe(String(await postgis(`ST_${name.slice(2)}(${A}, ${B})`, a, b)));
    expect(new Set(rows.map(({ x }) => x)).size).toBe(2);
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
    const index = new SpatialIndex(
      Array.from({ length: 1000 }, (_, i) => ({ iri: String(i), wkt: `POINT(${i / 100} 0)` })),
    );
    expect(
      index
        .near(readShape('POINT(5 0)'), 1200)
        .map(({ iri }) => iri)
        .sort(),
    ).toEqual(['499', '500', '501']);
  });
});
