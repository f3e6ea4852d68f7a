import type * as RDF from '@rdfjs/types';
import { compact, PREFIXES, term } from '../triples.js';
import { bySubject, type RdfWriter } from './rdf-writer.js';

const idOf = (node: RDF.Term): string => (node.termType === 'BlankNode' ? `_:${node.value}` : node.value);

function valueOf(object: RDF.Term): unknown {
  if (object.termType !== 'Literal') return { '@id': idOf(object) };
  const { value, language, datatype } = object;
  if (language) return { '@value': value, '@language': language };
  // Numbers stay text: as JSON numbers, whole doubles would come back as integers.
  return datatype.equals(term('xsd:string')) ? value : { '@value': value, '@type': compact(datatype.value) };
}

function nodeOf(triples: readonly RDF.Quad[]): string {
  const values = new Map<string, unknown[]>();
  for (const { predicate, object } of triples) {
    const isType = predicate.equals(term('rdf:type')) && object.termType === 'NamedNode';
    const key = isType ? '@type' : compact(predicate.value);
    const list = values.get(key) ?? [];
    list.push(isType ? compact(object.value) : valueOf(object));
    values.set(key, list);
  }
  const members = Array.from(values, ([key, list]): [string, unknown] => [key, list.length === 1 ? list[0] : list]);
  return JSON.stringify({ '@id': idOf(triples[0].subject), ...Object.fromEntries(members) });
}

/** Flat JSON-LD whose context is inline, so that reading it fetches nothing. */
export function jsonLdWriter(): RdfWriter {
  let separator = '\n';
  return {
    start: `{"@context":${JSON.stringify(PREFIXES)},\n"@graph":[`,
    write(triples) {
      let text = '';
      for (const group of bySubject(triples)) {
        text += separator + nodeOf(group);
        separator = ',\n';
      }
      return text;
    },
    end: () => '\n]}\n',
  };
}
