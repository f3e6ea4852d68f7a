import type * as RDF from '@rdfjs/types';
import { DataFactory } from 'rdf-data-factory';
import { PREFIXES } from '../triples.js';

export const terms = new DataFactory();

export const xsd = (name: string): RDF.NamedNode => terms.namedNode(PREFIXES.xsd + name);

const XSD_STRING = xsd('string');
const XSD_INTEGER = xsd('integer');
const TRUE = terms.literal('true', xsd('boolean'));
const FALSE = terms.literal('false', xsd('boolean'));

export const booleanTerm = (value: boolean): RDF.Literal => (value ? TRUE : FALSE);
export const stringTerm = (value: string): RDF.Literal => terms.literal(value, XSD_STRING);
export const integerTerm = (value: number): RDF.Literal => terms.literal(String(value), XSD_INTEGER);

/** A string without a language. */
export function isPlainString(term: RDF.Term): term is RDF.Literal & { language: '' } {
  return term.termType === 'Literal' && term.datatype.value === XSD_STRING.value;
}

/** A string with or without a language. */
export function isString(term: RDF.Term): boolean {
  return term.termType === 'Literal' && (term.language !== '' || term.datatype.value === XSD_STRING.value);
}

/** The same text for the same term, and for no other: an absolute IRI starts with a letter. */
export function termKey(term: RDF.Term | undefined): string {
  if (!term) return '';
  if (term.termType === 'NamedNode') return term.value;
  if (term.termType !== 'Literal') return `_${term.value}`;
  if (term.language) return `@${term.language.toLowerCase()} ${term.value}`;
  return term.datatype.value === XSD_STRING.value ? `"${term.value}` : `^${term.datatype.value} ${term.value}`;
}
