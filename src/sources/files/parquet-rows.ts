import { asyncBufferFromFile, parquetMetadataAsync, parquetReadObjects, parquetSchema, type RowGroup } from 'hyparquet';
import { compressors } from 'hyparquet-compressors';
import { eastEdge, type Box } from '../../analysis/box.js';
import { projectionFrom } from '../geometry/projection.js';
import { member, parseJson, textOf } from '../json-values.js';
import { findColumns, type ColumnChoices } from '../places/columns.js';
import type { Understanding } from '../places/understand.js';
import { FOURSQUARE_FIELDS } from '../publishers/foursquare.js';
import { OVERTURE_FIELDS } from '../publishers/overture.js';
import type { Reading } from '../reading.js';
import type { InputFile } from './input-file.js';
import { formatBytes, overLimit } from './limits.js';
import { VenueRows } from './venue-rows.js';

/** The wanted columns of one row group are unpacked together. */
const MAX_GROUP_BYTES = 2 ** 30;

/** Reads one row group at a time, and of it only the columns that matter. */
export async function readParquet(input: InputFile, path: string, reading: Reading): Promise<void> {
  const { collector, options } = reading;
  const file = await asyncBufferFromFile(path);
  const metadata = await parquetMetadataAsync(file);
  const header = parquetSchema(metadata).children.map(({ element }) => element.name);
  const geo = parseJson(metadata.key_value_metadata?.find(({ key }) => key === 'geo')?.value ?? '');
  const { axes, geometry, isOwn } = positionColumns(header, textOf(member(geo, 'primary_column')), options.columns);
  const projection = options.crs ? null : projectionFrom(crsOf(member(geo, 'columns', geometry ?? '', 'crs')), input);
  if (projection) collector.project(projection);
  const box = isOwn && !projection && !options.crs && !options.swapCoordinates ? reading.box : null;

  const rows = new VenueRows(input, reading, { header, declared: isOwn && geo ? { geometry } : undefined });
  const published = publishedFields(header, [geometry, ...Object.values(options.columns ?? {})]);
  let rowEnd = 0;
  for (const group of metadata.row_groups) {
    input.signal?.throwIfAborted();
    const [rowStart, count] = [rowEnd, Number(group.num_rows)];
    rowEnd += count;
    if (count === 0) continue;
    if (box && liesOutside(group, box, axes, geometry)) {
      rows.inTurn(() => collector.skipOutside(rowStart + 1, count));
      continue;
    }
    const columns = reading.onRow ? header : (published ?? fieldsInUse(header, rows.understood));
    checkSize(input, group, columns, rowStart + 1);
    const records = await parquetReadObjects({ file, metadata, compressors, columns, rowStart, rowEnd, utf8: false });
    records.forEach((record: Record<string, unknown>, i) => {
      rows.add({ fields: header.map((name) => record[name]), line: rowStart + i + 1 });
    });
  }
  rows.finish();
}

/** Longitude and latitude, or else the geometry. `isOwn` says that the user chose neither, so statistics can be trusted. */
function positionColumns(
  header: readonly string[],
  primary: string,
  choices: ColumnChoices = {},
): { axes: string[]; geometry?: string; isOwn: boolean } {
  const { longitude, latitude, geometry } = findColumns(header, choices);
  if (latitude >= 0 && longitude >= 0) return { axes: [header[longitude], header[latitude]], isOwn: true };
  const isOwn = (choices.geometry ?? choices.latitude ?? choices.longitude) === undefined;
  return { axes: [], geometry: isOwn && header.includes(primary) ? primary : header[geometry], isOwn };
}

/** Overture and Foursquare have many large columns that are never read. Null for any other file. */
function publishedFields(header: readonly string[], chosen: readonly (string | undefined)[]): string[] | null {
  const isPublished =
    header.includes('fsq_place_id') || ['names', 'confidence', 'sources'].every((name) => header.includes(name));
  if (!isPublished) return null;
  const usual = Object.values(findColumns(header)).map((at) => header[at]);
  const keys = chosen.map((choice) => choice?.split('.')[0].toLowerCase());
  const known = [...usual, ...OVERTURE_FIELDS, ...FOURSQUARE_FIELDS];
  return header.filter(
    (name, at) => known.includes(name) || keys.includes(name.toLowerCase()) || keys.includes(String(at + 1)),
  );
}

/** All, until the sample has shown which are needed. A layout or a matrix may read any. */
function fieldsInUse(header: readonly string[], understood: Understanding | undefined): string[] {
  if (!understood || understood.layout || understood.matrix) return [...header];
  const { columns, position, oneHot, confidence, sample } = understood;
  const positions = [position, ...(position?.alternatives ?? [])].flatMap((source) =>
    Object.values(source?.columns ?? {}),
  );
  // The column after a coordinate may hold its hemisphere.
  const afterPositions = positions.map((column) => sample.columns[sample.columns.indexOf(column) + 1]);
  const used = [
    ...Object.values(columns),
    ...positions,
    ...afterPositions,
    ...(oneHot?.columns ?? []),
    confidence,
    ...sample.withKeys(['wikidata']),
  ];
  return header.filter((name) => used.some((column) => column?.field === name));
}

function checkSize(input: InputFile, group: RowGroup, columns: readonly string[], line: number): void {
  const chunks = group.columns.flatMap(({ meta_data: chunk }) =>
    chunk && columns.includes(chunk.path_in_schema[0]) ? chunk : [],
  );
  const size = chunks.reduce((sum, chunk) => sum + Number(chunk.total_uncompressed_size), 0);
  if (size > Math.min(MAX_GROUP_BYTES, input.limits.unpackedBytes))
    throw overLimit(
      input.name,
      line,
      `a row group unpacks to ${formatBytes(size)}. Write the file with smaller groups.`,
    );
}

/** GeoParquet gives PROJJSON, which usually carries its code. */
function crsOf(crs: unknown): string | undefined {
  if (!crs || typeof crs === 'string') return textOf(crs) || undefined;
  const [authority, code] = ['authority', 'code'].map((key) => textOf(member(crs, 'id', key)));
  return code ? `${authority}:${code}` : JSON.stringify(crs);
}

/** Judges by the statistics of `bbox`, of the coordinate columns or of the geometry. Without any, the group is read. */
function liesOutside(group: RowGroup, box: Box, [longitude, latitude]: readonly string[], geometry = ''): boolean {
  const chunks = new Map(group.columns.map(({ meta_data: chunk }) => [chunk?.path_in_schema.join('.'), chunk]));
  const extent = chunks.get(geometry)?.geospatial_statistics?.bbox;
  const bound = (axis: 'x' | 'y', end: 'min' | 'max'): number => {
    const { statistics } =
      chunks.get(axis === 'x' ? longitude : latitude) ??
      chunks.get(`${geometry}.${axis}`) ??
      chunks.get(`bbox.${axis}${end}`) ??
      {};
    const value = statistics?.[`${end}_value`] ?? statistics?.[end] ?? extent?.[`${axis}${end}`];
    return typeof value === 'number' ? value : NaN;
  };
  const [west, east] = [bound('x', 'min'), bound('x', 'max')];
  const misses = (turn: number): boolean => west <= east && (east + turn < box.west || west + turn > eastEdge(box));
  return bound('y', 'max') < box.south || bound('y', 'min') > box.north || (misses(0) && misses(360));
}
