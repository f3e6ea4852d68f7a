import { DataFactory, type Literal, type NamedNode, type Quad } from 'n3';

export const PREFIXES = {
  gs: 'https://w3id.org/geosummly#',
  rdf: 'http://www.w3.org/1999/02/22-rdf-syntax-ns#',
  rdfs: 'http://www.w3.org/2000/01/rdf-schema#',
  xsd: 'http://www.w3.org/2001/XMLSchema#',
  geo: 'http://www.opengis.net/ont/geosparql#',
  oa: 'http://www.w3.org/ns/oa#',
  prov: 'http://www.w3.org/ns/prov#',
  skos: 'http://www.w3.org/2004/02/skos/core#',
  dcterms: 'http://purl.org/dc/terms/',
  schema: 'https://schema.org/',
} as const;

export type Curie = `${keyof typeof PREFIXES}:${string}`;
type Value = NamedNode | Literal | null;

export const iri = (address: string): NamedNode => DataFactory.namedNode(address);

export function term(curie: Curie): NamedNode {
  const [prefix, name] = curie.split(':') as [keyof typeof PREFIXES, string];
  return iri(PREFIXES[prefix] + name);
}

export const text = (value: string | null): Literal | null => (value === null ? null : DataFactory.literal(value));
export const typed = (value: string | number | null, datatype: Curie): Literal | null =>
  value === null ? null : DataFactory.literal(String(value), term(datatype));

/** The triples of one subject. Null values give none. */
export function about(subject: string, properties: Partial<Record<Curie, Value | Value[]>>): Quad[] {
  return Object.entries(properties).flatMap(([predicate, values]) =>
    [values]
      .flat()
      .flatMap((value) => (value ? [DataFactory.quad(iri(subject), term(predicate as Curie), value)] : [])),
  );
}
