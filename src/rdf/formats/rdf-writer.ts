import type * as RDF from '@rdfjs/types';

/** Writes one document: `start`, `write` for each batch of triples, then `end`. Each gives the next piece of text. */
export interface RdfWriter {
  readonly start: string;
  write(triples: readonly RDF.Quad[]): string;
  end(): string;
}

/** The triples of each subject, in order of first mention. */
export function bySubject<Triple extends RDF.Quad>(triples: readonly Triple[]): Triple[][] {
  const groups = new Map<string, Triple[]>();
  for (const triple of triples) {
    const key = triple.subject.termType[0] + triple.subject.value;
    const group = groups.get(key);
    if (group) group.push(triple);
    else groups.set(key, [triple]);
  }
  return [...groups.values()];
}
