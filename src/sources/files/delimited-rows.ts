import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { badFile, type InputFile } from './input-file.js';
import { readText } from './text.js';

const MAX_ROW_CHARACTERS = 1 << 20;
const TOO_LONG = 'the row is longer than 1 MB';

export type RowHandler = (fields: string[], line: number) => void;

/**
 * Streams the rows of a delimited file, each with the line that it starts on. Up to the first quotation mark a row is
 * just a split line, which is several times faster than csv-parse; from there on csv-parse takes over.
 * It drops the spaces before a field, so that it finds a quotation mark behind them, unless `keepsSpaces` is set.
 */
export async function readDelimitedRows(
  file: InputFile,
  delimiter: string,
  onRow: RowHandler,
  keepsSpaces = false,
): Promise<void> {
  const pieces = readText(file);
  let rest = '';
  let line = 0;
  for await (const piece of pieces) {
    const text = rest + piece;
    if (text.includes('"')) {
      await readQuoted(file, delimiter, [text], pieces, line, onRow, keepsSpaces);
      return;
    }
    // A final \r may be the first half of \r\n, so it waits for the next piece.
    const lines = text.includes('\r') ? text.split(/\r\n|\n|\r(?!$)/) : text.split('\n');
    rest = lines.pop() ?? '';
    for (const row of lines) {
      line++;
      if (row.length > MAX_ROW_CHARACTERS) throw badFile(file.name, line, TOO_LONG);
      onRow(splitFields(row, delimiter), line);
    }
    if (rest.length > MAX_ROW_CHARACTERS) throw badFile(file.name, line + 1, TOO_LONG);
  }
  if (rest !== '') onRow(rest.split(delimiter), line + 1);
}

/** `String.split` calls out of compiled code for each row, and takes twice as long. */
function splitFields(row: string, delimiter: string): string[] {
  const fields: string[] = [];
  let start = 0;
  for (let end = row.indexOf(delimiter); end >= 0; end = row.indexOf(delimiter, start)) {
    fields.push(row.slice(start, end));
    start = end + delimiter.length;
  }
  fields.push(row.slice(start));
  return fields;
}

async function readQuoted(
  file: InputFile,
  delimiter: string,
  start: string[],
  pieces: AsyncIterable<string>,
  linesBefore: number,
  onRow: RowHandler,
  keepsSpaces: boolean,
): Promise<void> {
  const { parse, CsvError } = await import('csv-parse');
  let line = linesBefore + 1;
  const parser = parse({
    delimiter,
    record_delimiter: ['\r\n', '\n', '\r'],
    relax_column_count: true,
    relax_quotes: true,
    ltrim: !keepsSpaces,
    max_record_size: MAX_ROW_CHARACTERS,
    on_record(fields: string[]) {
      // csv-parse's own limit counts no delimiters.
      if (fields.reduce((length, field) => length + field.length + 1, -1) > MAX_ROW_CHARACTERS)
        throw badFile(file.name, line, TOO_LONG);
      onRow(fields, line);
      line += fields.reduce((count, field) => count + (field.match(/\r\n|\n|\r/g)?.length ?? 0), 1);
      return null;
    },
  });
  async function* all(): AsyncGenerator<string> {
    yield* start;
    yield* pieces;
  }
  try {
    await pipeline(Readable.from(all()), parser.resume());
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    const causes: Record<string, string | undefined> = {
      CSV_QUOTE_NOT_CLOSED: 'a quotation mark opens a field and never closes it',
      CSV_MAX_RECORD_SIZE: `${TOO_LONG}. A quotation mark may be left open.`,
    };
    throw badFile(file.name, line, causes[error.code] ?? error.message);
  }
}
