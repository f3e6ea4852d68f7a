import { GeosummlyError } from '../../errors.js';
import { readDelimitedRows, type RowHandler } from './delimited-rows.js';
import { badFile, type InputFile } from './input-file.js';
import { headText } from './text.js';
import { isWorkbook, openSheets } from './xlsx-rows.js';
import { isZip, withZip, type ZipEntries } from './zip.js';

const DELIMITERS = [',', ';', '\t', '|'];
/** How many rows may stand above the header. */
const MAX_PREAMBLE = 50;

export interface TableOptions {
  readonly delimiter?: string;
  /** The name of a workbook's sheet. Without one, the first that has a header is read. */
  readonly sheet?: string;
}

/** What to make of a table. It knows the header, and `readTable` knows files. */
export interface TableReader {
  isHeader(fields: readonly string[]): boolean;
  /** The cause to give if no row is a header. `likeliest` is the widest of the first rows. */
  noHeader(likeliest: readonly string[]): string;
  /** Returns the handler of the rows below, which have a field for each column. Empty rows are passed over. */
  start(header: readonly string[], line: number): RowHandler;
  /** A row with too many or too few fields, whose values may stand in the wrong columns. */
  misshapen(line: number, detail: string): void;
}

/** Streams the rows of a CSV, TSV or xlsx file, finding the encoding, the delimiter and the header. */
export async function readTable(file: InputFile, reader: TableReader, options: TableOptions = {}): Promise<void> {
  if (isZip(file)) return withZip(file, (entries) => readWorkbook(file, entries, reader, options));
  const delimiter = options.delimiter ?? findDelimiter(file, reader);
  const search = new HeaderSearch(file, reader, false);
  await readDelimitedRows(file, delimiter, search.onRow);
  search.end();
}

export async function readWorkbook(
  file: InputFile,
  entries: ZipEntries,
  reader: TableReader,
  { sheet: wanted }: TableOptions,
): Promise<void> {
  if (!isWorkbook(entries)) throw badFile(file.name, null, 'the zip file is not an xlsx workbook');
  const all = await openSheets(file, entries);
  const names = all.map(({ name }) => JSON.stringify(name)).join(', ');
  const sheets = all.filter(({ name, hidden }) => (wanted ? name.toLowerCase() === wanted.toLowerCase() : !hidden));
  let refusal: NoHeader | undefined;
  for (const sheet of sheets) {
    const search = new HeaderSearch(file, reader, true);
    try {
      await sheet.read(search.onRow);
      search.end();
    } catch (error) {
      if (!(error instanceof NoHeader)) throw error;
      refusal ??= error;
      continue;
    }
    if (sheets.length > 1)
      file.note?.(`${file.name}: of the sheets ${names}, "${sheet.name}" was read. --sheet picks another.`);
    return;
  }
  throw refusal ?? badFile(file.name, null, `there is no sheet "${wanted}". The sheets are ${names}.`);
}

/** The delimiter under which an early line is a header, or else the commonest one. */
function findDelimiter(file: InputFile, reader: TableReader): string {
  const lines = headText(file)
    .split(/[\r\n]+/, MAX_PREAMBLE)
    .map((line) => line.replaceAll('"', ''));
  for (const line of lines) {
    const [found] = DELIMITERS.filter(
      (delimiter) => line.includes(delimiter) && reader.isHeader(line.split(delimiter)),
    ).sort((a, b) => line.split(b).length - line.split(a).length);
    if (found) return found;
  }
  const count = (delimiter: string): number => lines.join('').split(delimiter).length;
  return DELIMITERS.reduce((best, other) => (count(other) > count(best) ? other : best));
}

class NoHeader extends GeosummlyError {}

const isBlank = (field: string): boolean => field.trim() === '';
const widthOf = (fields: readonly string[]): number => fields.findLastIndex((field) => !isBlank(field)) + 1;

class HeaderSearch {
  private handler: RowHandler | undefined;
  private readonly above: { fields: string[]; line: number }[] = [];
  private width = 0;
  /** The widths that a row may have, which some programs pad with empty fields. */
  private readonly widths: number[] = [];

  /** In a sheet, a value cannot slip into another column, and empty cells at the end of a row are not stored. */
  constructor(
    private readonly file: InputFile,
    private readonly reader: TableReader,
    private readonly isSheet: boolean,
  ) {}

  readonly onRow: RowHandler = (fields, line) => {
    if (fields.every(isBlank)) return;
    if (!this.handler) return this.consider(fields, line);
    if (this.widths.length === 1) this.widths.push(widthOf(fields) <= this.width ? fields.length : this.width);
    if (fields.length === this.width) return this.handler(fields, line);
    const padded = fields.length > this.width && this.widths.includes(fields.length);
    // Values under a column without a name are not read.
    const fits = padded && (fields.length === this.widths[0] || widthOf(fields) <= this.width);
    if (!fits && !this.isSheet) return this.reader.misshapen(line, `${fields.length} instead of ${this.width}`);
    this.handler(
      Array.from({ length: this.width }, (_, column) => fields[column] ?? ''),
      line,
    );
  };

  end(): void {
    if (this.handler) return;
    const [likeliest] = this.above.toSorted((a, b) => widthOf(b.fields) - widthOf(a.fields));
    const { message } = likeliest
      ? badFile(this.file.name, likeliest.line, this.reader.noHeader(likeliest.fields))
      : badFile(this.file.name, null, 'the file is empty');
    throw new NoHeader('BAD_INPUT', message);
  }

  private consider(fields: string[], line: number): void {
    if (!this.reader.isHeader(fields)) {
      if (this.above.push({ fields, line }) > MAX_PREAMBLE) this.end();
      return;
    }
    if (this.above.length > 0)
      this.file.note?.(`${this.file.name}: the header is on line ${line}; what stands above it was not read.`);
    this.width = widthOf(fields);
    this.widths.push(fields.length);
    this.handler = this.reader.start(fields.slice(0, this.width), line);
  }
}
