// Reads the manifests and expected results of the W3C's SPARQL tests.

import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { Parser, Store, type Quad } from 'n3';
import { RdfXmlParser } from 'rdfxml-streaming-parser';
import { SparqlXmlParser } from 'sparqlxml-parse';
import type { JsonRow, JsonTerm, Outcome } from './sparql.js';

const RDF = 'http://www.w3.org/1999/02/22-rdf-syntax-ns#';
const MF = 'http://www.w3.org/2001/sw/DataAccess/tests/test-manifest#';
const QT = 'http://www.w3.org/2001/sw/DataAccess/tests/test-query#';
const RS = 'http://www.w3.org/2001/sw/DataAccess/tests/result-set#';
const DAWGT = 'http://www.w3.org/2001/sw/DataAccess/tests/test-dawg#';

/** Files are named by their `file:` IRIs. */
export interface W3cTest {
  name: string;
  approved: boolean;
  query: string;
  data: string[];
  graphs: string[];
  result: string;
  /** True for REDUCED, which may leave any number of repeats. */
  lax: boolean;
}

export const readText = (address: string) => readFileSync(fileURLToPath(address), 'utf8');
export const readTurtle = (address: string): Quad[] => new Parser({ baseIRI: address }).parse(readText(address));

export async function readGraph(address: string): Promise<Quad[]> {
  if (!address.endsWith('.rdf')) return readTurtle(address);
  return Readable.from(new RdfXmlParser({ baseIRI: address }).end(readText(address))).toArray();
}

/** The query evaluation tests that the manifests below a folder list. */
export function readW3cTests(folder: string): W3cTest[] {
  const manifests = readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter((file) =>
    /\bmanifest\.ttl$/.test(file),
  );
  return manifests.sort().flatMap((file) => {
    const store = new Store(readTurtle(pathToFileURL(join(folder, file)).href));
    const values = (subject, predicate: string) => store.getObjects(subject, predicate, null).map(({ value }) => value);
    const listed = store
      .getSubjects(`${RDF}type`, `${MF}QueryEvaluationTest`, null)
      .filter((test) => store.countQuads(null, `${RDF}first`, test, null) > 0);
    return listed.map((test) => {
      const [action] = store.getObjects(test, `${MF}action`, null);
      return {
        name: file.replace('manifest.ttl', '') + test.value.split('#')[1],
        approved: values(test, `${DAWGT}approval`).includes(`${DAWGT}Approved`),
        query: values(action, `${QT}query`)[0],
        data: values(action, `${QT}data`),
        graphs: values(action, `${QT}graphData`),
        result: values(test, `${MF}result`)[0],
        lax: values(test, `${MF}resultCardinality`).length > 0,
      };
    });
  });
}

function jsonTerm({ termType, value, language, datatype }): JsonTerm {
  if (termType !== 'Literal') return { type: termType === 'NamedNode' ? 'uri' : 'bnode', value };
  return language
    ? { type: 'literal', value, 'xml:lang': language }
    : { type: 'literal', value, datatype: datatype.value };
}

export async function readExpected(address: string): Promise<Outcome> {
  if (address.endsWith('.srj')) {
    const { head, results, boolean } = JSON.parse(readText(address));
    return results ? { variables: head.vars, rows: results.bindings } : { boolean };
  }
  return address.endsWith('.srx') ? readXmlResults(readText(address)) : readRdfResults(await readGraph(address));
}

async function readXmlResults(text: string): Promise<Outcome> {
  const parser = new SparqlXmlParser();
  if (text.includes('<boolean>')) return { boolean: await parser.parseXmlBooleanStream(Readable.from([text])) };
  let variables: string[] = [];
  const stream = parser.parseXmlResultsStream(Readable.from([text]));
  stream.on('variables', (list) => (variables = list.map(({ value }) => value)));
  const rows: JsonRow[] = [];
  for await (const row of stream)
    rows.push(Object.fromEntries(Object.entries(row).map(([name, term]) => [name, jsonTerm(term)])));
  return { variables, rows };
}

function readRdfResults(triples: Quad[]): Outcome {
  const store = new Store(triples);
  const [set] = store.getSubjects(`${RDF}type`, `${RS}ResultSet`, null);
  if (!set) return { triples };
  const objects = (subject, name: string) => store.getObjects(subject, RS + name, null);
  const [boolean] = objects(set, 'boolean');
  if (boolean) return { boolean: boolean.value === 'true' };
  const indexOf = (solution) => Number(objects(solution, 'index').at(0)?.value ?? 0);
  const cellOf = (binding) => [objects(binding, 'variable')[0].value, jsonTerm(objects(binding, 'value')[0])];
  return {
    variables: objects(set, 'resultVariable').map(({ value }) => value),
    rows: objects(set, 'solution')
      .sort((a, b) => indexOf(a) - indexOf(b))
      .map((solution) => Object.fromEntries(objects(solution, 'binding').map(cellOf))),
  };
}
