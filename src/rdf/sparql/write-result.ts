import type { QueryType } from '@comunica/types';
import type * as RDF from '@rdfjs/types';
import { RDF_FORMATS, streamRdf } from '../formats/rdf-formats.js';
import { RESULT_FORMATS, type ResultFormat } from '../formats/result-formats.js';
import { tooManyRows } from './limits.js';

const ROWS_PER_BATCH = 500;

/** Comunica's result as text of this media type, piece by piece. Throws at the first row too many. */
export async function* writeResult(result: QueryType, type: string, maxRows: number): AsyncGenerator<string> {
  const graphFormat = Object.values(RDF_FORMATS).find((format) => format.type === type);
  const format = Object.values<ResultFormat>(RESULT_FORMATS).find((each) => each.type === type);
  if (result.resultType === 'quads' && graphFormat) {
    yield* streamRdf(graphFormat, batches<RDF.Quad>(await result.execute(), maxRows));
  } else if (result.resultType === 'boolean' && format) {
    yield format.boolean(await result.execute());
  } else if (result.resultType === 'bindings' && format) {
    const stream = await result.execute();
    // Reading starts before the metadata is awaited, so that an early error has a listener.
    const rows = batches<RDF.Bindings>(stream, maxRows);
    const [first, { variables }] = await Promise.all([rows.next(), result.metadata()]);
    const names = variables.map(({ value }) => value);
    let count = 0;
    const write = (batch: RDF.Bindings[]): string =>
      batch
        .map((row) =>
          format.row(
            variables.map((variable) => row.get(variable)),
            names,
            count++,
          ),
        )
        .join('');
    yield format.head(names) + (first.done ? '' : write(first.value));
    for await (const batch of rows) yield write(batch);
    yield format.tail;
  } else {
    throw new Error(`A result of ${result.resultType} cannot be written as ${type}.`);
  }
}

async function* batches<Row>(rows: AsyncIterable<Row>, maxRows: number): AsyncGenerator<Row[], void> {
  let batch: Row[] = [];
  let count = 0;
  for await (const row of rows) {
    if (++count > maxRows) throw tooManyRows(maxRows);
    if (batch.push(row) < ROWS_PER_BATCH) continue;
    yield batch;
    batch = [];
  }
  yield batch;
}
