import { Writer } from 'n3';
import { PREFIXES } from '../triples.js';
import { bySubject, type RdfWriter } from './rdf-writer.js';

/** Turtle and its relatives. */
export function n3Writer(format: 'Turtle' | 'TriG' | 'N-Triples' | 'N-Quads'): RdfWriter {
  let pending = '';
  const take = (): string => {
    const text = pending;
    pending = '';
    return text;
  };
  const sink = {
    write(text: string): void {
      pending += text;
    },
  };
  const writer = new Writer(sink, { format, prefixes: PREFIXES, end: false });
  return {
    start: take(),
    write(triples) {
      writer.addQuads(format.startsWith('N-') ? [...triples] : bySubject(triples).flat());
      return take();
    },
    end() {
      writer.end();
      return take();
    },
  };
}
