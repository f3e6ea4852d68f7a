// What the W3C's tests do not reach. The expected values follow from SPARQL 1.1 and XPath's functions.

import { expect, test } from 'vitest';
import { parseRdf, PROLOGUE } from '../support/rdf.js';
import { memorySource, runQuery } from '../support/sparql.js';

const source = memorySource(
  parseRdf(`@prefix : <a:> . @prefix geo: <http://www.opengis.net/ont/geosparql#> .
    :1 :kind :bar ; geo:asWKT "POINT(1 1)"^^geo:wktLiteral ; :next :2 .
    :2 :kind :cafe ; geo:asWKT "POINT(2 2)"^^geo:wktLiteral ; :rated 5 .
    :3 :kind :cafe ; geo:asWKT "POINT(3 3)"^^geo:wktLiteral .`),
);
const IN_AREA = '?s geo:asWKT ?w FILTER(geof:distance(?w, "POINT(2 2)"^^geo:wktLiteral) < 500000)';

const run = (query: string) => runQuery(source, `${PROLOGUE} PREFIX : <a:> ${query}`);
async function table(query: string) {
  const { variables, rows } = await run(query);
  return rows!.map((row) => variables!.map((name) => row[name]?.value).join(' '));
}

test.each([
  ['10-3-1', '6'],
  ['10 - 3 - 1', '6'],
  ['10 -3*2 +1', '5'],
  ['50/200*100', '25'],
  ['100/10/5', '2'],
  ['2-(3-4)', '3'],
  ['0.1+0.2', '0.3'],
  ['9007199254740992+1', '9007199254740993'],
  ['9007199254740993 > 9007199254740992', 'true'],
  ['2/3', '0.666666666666666666'],
  ['1/0', ''],
  ['-1e0/0', '-INF'],
  ['xsd:float("0.1") + 1', '1.1'],
  ['ROUND(-2.5)', '-2'],
  ['ROUND(123.5e0)', '124'],
  ['xsd:integer(-2.9e0)', '-2'],
  ['"300"^^xsd:byte + 1', ''],
  ['xsd:double("NaN") = xsd:double("NaN")', 'false'],
  ['"a" < "B"', 'false'],
  ['"z" < "ä"', 'true'],
  ['"\uff5e" < "🍕"', 'true'],
  ['"ä" = "a\u0308"', 'false'],
  ['STRLEN("🍕")', '1'],
  ['SUBSTR("🍕ab", 2, 1)', 'a'],
  ['IF("x"@en, 1, 0)', '1'],
  ['REGEX("ä", "^\\\\w$")', 'true'],
  ['REGEX("bär", "\\\\bär")', 'false'],
  ['REGEX("a-b.c", "^[\\\\w-.]+$")', 'true'],
  ['REGEX("ä", "[^\\\\W\\\\d]")', 'true'],
  ['REGEX("e", "[a-z-[aeiou]]")', 'false'],
  ['REGEX("ÄB", "(?i)äb")', 'true'],
  ['REGEX("Ω", "\\\\p{IsGreek}")', 'true'],
  ['REGEX("a", "[")', ''],
  ['REPLACE("a.b", "(a)\\\\.", "$1$0\\\\$$12")', 'aa.$a2b'],
  ['REPLACE("a.b", ".", "$", "q")', 'a$b'],
  ['"2020-01-01T12:00:00+02:00"^^xsd:dateTime = "2020-01-01T10:00:00Z"^^xsd:dateTime', 'true'],
  ['"2020-03-01T00:00:00Z"^^xsd:dateTime - "2020-02-28T00:00:00Z"^^xsd:dateTime', 'P2D'],
  ['STR("2020-01-01T00:00:00.120Z"^^xsd:dateTime)', '2020-01-01T00:00:00.120Z'],
  ['SECONDS("2020-01-01T00:00:13Z"^^xsd:dateTime)', '13'],
  ['"2020-03-01T00:00:00Z"^^xsd:dateTime - "2020-02-29T10:20:30.25+02:00"^^xsd:dateTime', 'PT15H39M29.75S'],
  ['"2020-03-31"^^xsd:date - "P1M"^^xsd:yearMonthDuration', '2020-02-29'],
  ['"PT36H"^^xsd:dayTimeDuration + "2020-12-31T00:00:00.5-05:00"^^xsd:dateTime', '2021-01-01T12:00:00.5-05:00'],
  ['-"PT36H"^^xsd:dayTimeDuration', '-P1DT12H'],
  ['"PT36H"^^xsd:dayTimeDuration > "P1D"^^xsd:dayTimeDuration', 'true'],
  ['DAY("2020-03-01T24:00:00Z"^^xsd:dateTime)', '2'],
  ['xsd:gYearMonth("2020-03-01T10:00:00Z"^^xsd:dateTime)', '2020-03Z'],
  ['SUBSTR("abcde", 0, 3)', 'ab'],
  ['SUBSTR("abcde", -1)', 'abcde'],
  ['ENCODE_FOR_URI("a/b:(ä)")', 'a%2Fb%3A%28%C3%A4%29'],
  ['LANG(STRBEFORE("abc"@en, "a"))', 'en'],
  ['STRLANG("a", "no tag")', ''],
  ['IRI("a:b> <c")', ''],
])('%s is %j', async (expression, expected) => {
  expect(await table(`SELECT (${expression} AS ?x) {}`)).toEqual([expected]);
});

test.each([
  `SELECT ?kind { ?s :kind ?kind . ${IN_AREA} } GROUP BY ?kind ORDER BY DESC(COUNT(*))`,
  'SELECT ?kind { ?s :kind ?kind } GROUP BY ?kind ORDER BY DESC(COUNT(*)) VALUES ?kind { :bar :cafe }',
  'SELECT ?kind { ?s :kind ?kind } GROUP BY ?kind ORDER BY DESC(COUNT(*)) LIMIT 999999999',
])('orders by an aggregate in %s', async (query) => {
  expect(await table(query)).toEqual(['a:cafe', 'a:bar']);
});

test.each([IN_AREA.replace('2 2', '50 50'), '?s ?p ?o FILTER(false)', '?s ?p ?o FILTER(BOUND(?x))', 'VALUES ?s {}'])(
  'counts 0 for %s',
  async (pattern) => {
    expect(await table(`SELECT (COUNT(*) AS ?n) (SUM(?s) AS ?sum) { ${pattern} }`)).toEqual(['0 0']);
  },
);

test('takes a negated path, and EXISTS in ORDER BY, beside a spatial filter', async () => {
  expect(await table(`SELECT ?s ?o { ?s !(:kind|geo:asWKT|:rated|^:kind) ?o . ${IN_AREA} } ORDER BY ?s`)).toEqual([
    'a:1 a:2',
    'a:2 a:1',
  ]);
  expect(await table(`SELECT ?s { ${IN_AREA} } ORDER BY DESC(EXISTS { ?s :rated ?r }) ?s`)).toEqual([
    'a:2',
    'a:1',
    'a:3',
  ]);
});

test.each(['', IN_AREA])('sorts strings by code point, beside %j', async (pattern) => {
  const query = `SELECT DISTINCT ?x { VALUES ?x { "ä" "b" "🍕" "Z" "\uff5e" "a" } ${pattern} } ORDER BY ?x`;
  expect(await table(query)).toEqual(['Z', 'a', 'b', 'ä', '\uff5e', '🍕']);
});

test('keeps the best rows of many batches', async () => {
  const digits = (name) => `VALUES ?${name} { 3 1 4 0 5 9 2 6 8 7 }`;
  const numbers = `${[...'abcd'].map(digits).join(' ')} BIND(1000 * ?a + 100 * ?b + 10 * ?c + ?d AS ?n)`;
  expect(await table(`SELECT ?n { ${numbers} } ORDER BY DESC(?n) OFFSET 2 LIMIT 3`)).toEqual(['9997', '9996', '9995']);
  const optional = `VALUES ?x { 1 2 3 4 } OPTIONAL { ${numbers} FILTER(?x != 2) }`;
  expect(await table(`SELECT (COUNT(*) AS ?all) (COUNT(?n) AS ?some) { ${optional} }`)).toEqual(['30001 30000']);
});

test('LIMIT counts the solutions of a CONSTRUCT, and DESCRIBE takes IRIs and variables', async () => {
  expect((await run('CONSTRUCT { ?s :a 1 ; :b 2 } { ?s :kind ?k } LIMIT 2')).triples).toHaveLength(4);
  expect((await run('DESCRIBE :3 ?s ?none { ?s :rated 5 }')).triples).toHaveLength(5);
});

test('a variable may have the name of a property of every object', async () => {
  expect(await table('SELECT ?constructor ?__proto__ { VALUES ?constructor { 1 UNDEF } ?__proto__ :rated 5 }')).toEqual(
    ['1 a:2', ' a:2'],
  );
});

test.each([
  ['SELECT * { ?s ?p ?o FILTER(COUNT(*) > 1) }', /aggregate/i],
  ['SELECT ?o { ?s ?p ?o } GROUP BY ?s', /not valid/],
  ['SELECT * { ?s ?p <<( :a :b ?o )>> }', /no triple terms/],
  ['SELECT (xsd:nothing(1) AS ?x) {}', /There is no function/],
])('refuses %s', async (query, message) => {
  await expect(run(query)).rejects.toThrow(message);
});
