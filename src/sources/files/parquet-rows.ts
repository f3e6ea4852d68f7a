import { asyncBufferFromFile, parquetMetadataAsync, parquetReadObjects, parquetSchema, type RowGroup } from 'hyparquet';
import { compressors } from 'hyparquet-compressors';
import { wkbToGeojson } from 'hyparquet/src/wkb.js';
import { eastEdge, type Box } from '../../analysis/box.js';
import { projectionFrom } from '../geometry/projection.js';
import { member, parseJson, textOf } from '../json-values.js';
import { findColumns, hasPosition, headerProblem, listColumns, NO_POSITION_COLUMNS } from '../places/columns.js';
import { layoutOf } from '../places/layouts.js';
import { placeRows } from '../places/rows.js';
import type { Reading } from '../reading.js';
import { badFile, type InputFile } from './input-file.js';
import { formatBytes, overLimit } from './limits.js';

/** The wanted columns of one row group are unpacked together. */
const MAX_GROUP_BYTES = 2 ** 30;

/** Reads one row group at a time, and of it only the columns that matter. */
export async function readParquet(input: InputFile, path: string, reading: Reading): Promise<void> {
  const { collector, options } = reading;
  const file = await asyncBufferFromFile(path);
  const metadata = await parquetMetadataAsync(file);
  const header = parquetSchema(metadata).children.map(({ element }) => element.name);
  const columns = findColumns(header, options.columns);
  const problem = headerProblem(header, options.columns);
  if (problem || !hasPosition(columns))
    throw badFile(input.name, null, problem ?? `${NO_POSITION_COLUMNS} ${listColumns(header)}`);

  const hasPair = columns.latitude >= 0 && columns.longitude >= 0;
  const geo = parseJson(metadata.key_value_metadata?.find(({ key }) => key === 'geo')?.value ?? '');
  const crs = options.crs ?? (hasPair ? undefined : crsOf(member(geo, 'columns', header[columns.geometry], 'crs')));
  const projection = await projectionFrom(crs, input.name);
  collector.project(projection);
  const box = projection || options.swapCoordinates ? null : reading.box;

  const wanted = new Set([...Object.values(columns), ...layoutOf(header, columns, reading).needs]);
  const names = header.filter((_, at) => wanted.has(at) || columns.focalLatitude >= 0);
  const add = placeRows(header, reading);
  const axes = hasPair ? [header[columns.longitude], header[columns.latitude]] : [];
  let rowEnd = 0;
  for (const group of metadata.row_groups) {
    input.signal?.throwIfAborted();
    const rowStart = rowEnd;
    rowEnd += Number(group.num_rows);
    if (rowEnd === rowStart) continue;
    if (box && liesOutside(group, box, axes)) {
      collector.skipOutside(rowStart + 1, rowEnd - rowStart);
      continue;
    }
    const size = group.columns.reduce(
      (sum, { meta_data: chunk }) =>
        sum + (chunk && names.includes(chunk.path_in_schema[0]) ? Number(chunk.total_uncompressed_size) : 0),
      0,
    );
    if (size > Math.min(MAX_GROUP_BYTES, input.limits.unpackedBytes))
      throw overLimit(
        input.name,
        rowStart + 1,
        `a row group unpacks to ${formatBytes(size)}. Write the file with smaller groups.`,
      );

    const rows = await parquetReadObjects({
      file,
      metadata,
      compressors,
      columns: names,
      rowStart,
      rowEnd,
      utf8: false,
    });
    rows.forEach((record: Record<string, unknown>, i) => {
      const row = header.map((name) => record[name]);
      const geometry = row[columns.geometry];
      if (geometry instanceof Uint8Array) row[columns.geometry] = fromBytes(geometry);
      add(row, rowStart + i + 1);
    });
  }
}

/** Without GeoParquet's metadata, a geometry is just bytes: WKB, or the text of WKT. */
function fromBytes(bytes: Uint8Array): unknown {
  if (bytes[0] > 1) return textOf(bytes);
  try {
    return wkbToGeojson({ view: new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength), offset: 0 });
  } catch {
    return null;
  }
}

/** GeoParquet gives PROJJSON, which usually carries its code. */
function crsOf(crs: unknown): string | undefined {
  if (!crs || typeof crs === 'string') return textOf(crs) || undefined;
  const [authority, code] = ['authority', 'code'].map((key) => textOf(member(crs, 'id', key)));
  return code ? `${authority}:${code}` : JSON.stringify(crs);
}

/** Judges by the statistics of `bbox`, of the coordinate columns or of the geometry. Without any, the group is read. */
function liesOutside(group: RowGroup, box: Box, [longitude, latitude]: readonly string[]): boolean {
  const chunks = new Map(group.columns.map(({ meta_data: chunk }) => [chunk?.path_in_schema.join('.'), chunk]));
  const extent = [...chunks.values()].find((chunk) => chunk?.geospatial_statistics?.bbox)?.geospatial_statistics?.bbox;
  const bound = (axis: 'x' | 'y', end: 'min' | 'max'): number => {
    const { statistics } = chunks.get((axis === 'x' ? longitude : latitude) ?? `bbox.${axis}${end}`) ?? {};
    const value = statistics?.[`${end}_value`] ?? statistics?.[end] ?? extent?.[`${axis}${end}`];
    return typeof value === 'number' ? value : NaN;
  };
  const [west, east] = [bound('x', 'min'), bound('x', 'max')];
  const misses = (turn: number): boolean => west <= east && (east + turn < box.west || west + turn > eastEdge(box));
  return bound('y', 'max') < box.south || bound('y', 'min') > box.north || (misses(0) && misses(360));
}
