// Answers leave Oxigraph as text, which is many times faster than a WebAssembly object for each term.

import type * as RDF from '@rdfjs/types';
import type { StoredGeometry } from '../geosparql/spatial-index.js';
import { terms } from './algebra.js';
import { SparqlError } from './messages.js';

export interface JsonTerm {
  readonly type: string;
  readonly value: string;
  readonly datatype?: string;
  readonly 'xml:lang'?: string;
}

export interface JsonResults {
  readonly head: { readonly vars: string[] };
  readonly results: { readonly bindings: Partial<Record<string, JsonTerm>>[] };
}

export function termOf({ type, value, datatype, 'xml:lang': language }: JsonTerm): RDF.Term {
  if (type === 'uri') return terms.namedNode(value);
  if (type === 'bnode') return terms.blankNode(value);
  if (type !== 'literal') throw new SparqlError(400, 'SPARQL 1.1 results cannot hold a triple term.');
  return terms.literal(value, language ?? (datatype === undefined ? undefined : terms.namedNode(datatype)));
}

/** From TSV whose columns are a geometry and its WKT, which holds nothing that needs an escape. */
export function readGeometries(tsv: string): StoredGeometry[] {
  return Array.from(tsv.matchAll(/^<([^>]*)>\t"([^"]*)"/gm), ([, iri, wkt]) => ({ iri, wkt }));
}
