import { DataFactory } from 'n3';
import { isomorphic } from 'rdf-isomorphic';
import { expect, test } from 'vitest';
import { describeWith, realData } from '../support/requirements.js';
import { memorySource, rowText, runQuery, termText, type JsonRow, type Outcome } from '../support/sparql.js';
import { readExpected, readGraph, readText, readTurtle, readW3cTests, type W3cTest } from '../support/w3c-tests.js';

const { blankNode, literal, namedNode, quad } = DataFactory;

/** It was never approved, and expects "Bob" and "Bob"^^xsd:string to be two terms, as they were before RDF 1.1. */
const KNOWN_TO_DIFFER = ['sparql10/sort/extended-dawg-sort-11'];

/** A table as a graph, so that two can be compared up to the names of their blank nodes. */
function asGraph(rows: JsonRow[], ordered: boolean) {
  return rows.flatMap((row, i) => {
    const node = ordered ? namedNode(`row:${i}`) : blankNode(`row ${i}`);
    return Object.entries(row).map(([name, term]) =>
      quad(
        node,
        namedNode(`variable:${name}`),
        term.type === 'bnode' ? blankNode(term.value) : literal(termText(term)),
      ),
    );
  });
}

function expectSame(actual: Outcome, expected: Outcome, { query, lax }: W3cTest) {
  expect(actual.boolean).toBe(expected.boolean);
  if (expected.triples) expect(isomorphic(actual.triples!, expected.triples)).toBe(true);
  if (!expected.rows) return;
  expect(actual.variables!.toSorted()).toEqual(expected.variables!.toSorted());
  // An ORDER BY after the last closing brace is the outermost query's.
  const ordered = /ORDER\s+BY[^}]*$/i.test(readText(query));
  const linesOf = (rows: JsonRow[]) => {
    const lines = rows.map((row) => rowText(row).replace(/bnode:\S+/g, 'bnode'));
    return ordered ? lines : [...(lax ? new Set(lines) : lines)].sort();
  };
  expect(linesOf(actual.rows!)).toEqual(linesOf(expected.rows));
  if (!lax && linesOf(expected.rows).some((line) => line.includes('bnode')))
    expect(isomorphic(asGraph(actual.rows!, ordered), asGraph(expected.rows, ordered))).toBe(true);
}

async function run(w3cTest: W3cTest) {
  const { query, data, graphs, result } = w3cTest;
  const named = new Map(await Promise.all(graphs.map(async (name) => [name, await readGraph(name)] as const)));
  const defaultTriples = (await Promise.all(data.map(readGraph))).flat();
  const source = memorySource(defaultTriples, graphs, (name) => named.get(name) ?? readTurtle(name));
  const expected = await readExpected(result);
  for (const optimisations of [undefined, []])
    expectSame(await runQuery(source, readText(query), { base: query, optimisations }), expected, w3cTest);
}

describeWith(realData, "the W3C's query evaluation tests", () => {
  const tests = readW3cTests(realData.path('w3c-sparql'));

  test('are all there', () => {
    expect([tests.length, tests.filter(({ approved }) => approved).length]).toEqual([509, 410]);
  });
  for (const each of tests)
    (KNOWN_TO_DIFFER.includes(each.name) ? test.fails : test)(
      each.name + (each.approved ? '' : ' (not approved)'),
      () => run(each),
    );
});
