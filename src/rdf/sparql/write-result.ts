import { RDF_FORMATS, type RdfFormat } from '../formats/rdf-formats.js';
import { RESULT_FORMATS, type ResultFormat } from '../formats/result-formats.js';
import type { Answer } from './answer.js';
import { inBatches } from './rows.js';

const TRIPLES_PER_PIECE = 500;

/** The answer as text of this media type, piece by piece. */
export function* writeResult(answer: Answer, type: string): Generator<string> {
  if (answer.kind === 'graph') {
    const writer = formatOf<RdfFormat>(RDF_FORMATS, type).writer();
    yield writer.start;
    for (const triples of inBatches(answer.triples, TRIPLES_PER_PIECE)) yield writer.write(triples);
    yield writer.end();
    return;
  }
  const format = formatOf<ResultFormat>(RESULT_FORMATS, type);
  if (answer.kind === 'boolean') {
    yield format.boolean(answer.value);
    return;
  }
  yield format.head(answer.variables);
  for (const [index, row] of answer.rows.entries()) yield format.row(row, answer.variables, index);
  yield format.tail;
}

function formatOf<Format extends { type: string }>(formats: Record<string, Format>, type: string): Format {
  const format = Object.values(formats).find((each) => each.type === type);
  if (!format) throw new Error(`This result cannot be written as ${type}.`);
  return format;
}
