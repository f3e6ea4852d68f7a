// Parquet stores each leaf of a nested schema as a column of its own. hyparquet decodes the pages. Putting values back
// into their rows is left to `cells.ts`, because hyparquet would build every record of a row group at once.

import type { AsyncBuffer, ColumnMetaData, Compressors, DecodedArray, SchemaTree } from 'hyparquet';
import { parquetHeader, readPage } from 'hyparquet/src/column.js';
import { convert, convertWithDictionary, DEFAULT_PARSERS } from 'hyparquet/src/convert.js';
import { decompressPage, readDataPage, readDataPageV2 } from 'hyparquet/src/datapage.js';
import { getMaxDefinitionLevel } from 'hyparquet/src/schema.js';
import type { ColumnDecoder, DataPage, DataReader, PageHeader } from 'hyparquet/src/types.js';

/** One leaf of one row group. Outside a list it has an entry for each row. Inside, it has one for each item, and one for an empty list. */
export interface Leaf {
  /** Null where the value is missing. */
  readonly values: readonly unknown[];
  /** How many of the optional and repeated fields on the way to the leaf are present. */
  readonly depths: Uint8Array;
  /** Inside a list: row r has the entries from `starts[r]` up to `starts[r + 1]`. */
  readonly starts: readonly number[];
}

/** A geometry stays well-known binary, of which only the centre is read. */
const PARSERS = {
  ...DEFAULT_PARSERS,
  geometryFromBytes: (bytes: Uint8Array) => bytes,
  geographyFromBytes: (bytes: Uint8Array) => bytes,
};

/** Bytes between two chunks are cheaper to read than to make another request for, up to this many. */
const MAX_GAP = 32 * 2 ** 10;

function rangeOf(chunk: ColumnMetaData): [start: number, end: number] {
  const start = Number(chunk.dictionary_page_offset || chunk.data_page_offset);
  return [start, start + Number(chunk.total_compressed_size)];
}

/** The bytes of each chunk. Those that lie together are read at once. */
export async function readChunks(file: AsyncBuffer, chunks: readonly ColumnMetaData[]): Promise<DataView[]> {
  const ranges = chunks.map(rangeOf);
  const spans: [start: number, end: number][] = [];
  for (const [start, end] of ranges.toSorted((a, b) => a[0] - b[0])) {
    const last = spans.at(-1);
    if (last && start - last[1] <= MAX_GAP) last[1] = Math.max(last[1], end);
    else spans.push([start, end]);
  }
  const buffers = await Promise.all(spans.map(async ([start, end]) => file.slice(start, end)));
  return ranges.map(([start, end]) => {
    const span = spans.findLastIndex(([first]) => first <= start);
    return new DataView(buffers[span], start - spans[span][0], end - start);
  });
}

/** `path` runs from the root of the schema to the leaf. */
export function decodeLeaf(view: DataView, chunk: ColumnMetaData, path: SchemaTree[], compressors: Compressors): Leaf {
  const { element } = path[path.length - 1];
  const { type, codec, path_in_schema: pathInSchema } = chunk;
  const decoder = { pathInSchema, type, element, schemaPath: path, codec, compressors, parsers: PARSERS, utf8: false };
  const fullDepth = getMaxDefinitionLevel(path);
  const entryCount = Number(chunk.num_values);
  const values: unknown[] = [];
  const depths = new Uint8Array(entryCount);
  const starts: number[] = [];
  const reader = { view, offset: 0 };
  let dictionary: DecodedArray | undefined;

  while (values.length < entryCount) {
    const header = parquetHeader(reader);
    if (header.type === 'DICTIONARY_PAGE') {
      dictionary = convert(readPage(reader, header, decoder, undefined, undefined, 0).data ?? [], decoder);
      continue;
    }
    const { definitionLevels, repetitionLevels, present, count } = dataPage(reader, header, decoder, dictionary);
    // The levels are left out where every value is present.
    const hasGaps = definitionLevels !== undefined && definitionLevels.length > 0;
    for (let i = 0, next = 0; i < count; i++) {
      const depth = hasGaps ? definitionLevels[i] : fullDepth;
      if (repetitionLevels.length > 0 && repetitionLevels[i] === 0) starts.push(values.length);
      depths[values.length] = depth;
      values.push(depth === fullDepth ? present[next++] : null);
    }
  }
  starts.push(values.length);
  return { values, depths, starts };
}

function dataPage(
  reader: DataReader,
  header: PageHeader,
  decoder: ColumnDecoder,
  dictionary: DecodedArray | undefined,
): DataPage & { present: DecodedArray; count: number } {
  const { view, offset } = reader;
  const { data_page_header: first, data_page_header_v2: second, compressed_page_size: size } = header;
  const facts = first ?? second;
  if (!facts || size < 0 || offset + size > view.byteLength) throw new Error('a page is out of place');
  const packed = new Uint8Array(view.buffer, view.byteOffset + offset, size);
  reader.offset += size;
  const page = first
    ? readDataPage(
        decompressPage(packed, header.uncompressed_page_size, decoder.codec, decoder.compressors),
        first,
        decoder,
      )
    : readDataPageV2(packed, header, decoder);
  const present = convertWithDictionary(page.dataPage, dictionary, facts.encoding, decoder);
  return { ...page, present, count: facts.num_values };
}
