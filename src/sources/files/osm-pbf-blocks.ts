import { inflateSync } from 'node:zlib';
import { PbfReader } from 'pbf';
import type { Point } from '../../analysis/sphere.js';
import type { OsmElement } from '../places/osm-element.js';
import { badFile, type InputFile } from './input-file.js';
import { historyRefusal, type OsmScan } from './osm-passes.js';

// The numbers of fields are those of fileformat.proto and osmformat.proto, which define the format.

/** The format's own limits. */
const MAX_HEADER_BYTES = 64 * 2 ** 10;
const MAX_BLOCK_BYTES = 32 * 2 ** 20;
const KNOWN_FEATURES = ['OsmSchema-V0.6', 'DenseNodes', 'LocationsOnWays'];

type Wanted = Parameters<OsmScan>[0];

/** Calls `onField` for each field of a message. One that it does not read is skipped. */
function eachField(bytes: Uint8Array, onField: (field: number, pbf: PbfReader) => unknown): void {
  const pbf = new PbfReader(bytes);
  pbf.readFields((field) => void onField(field, pbf), null);
}

/** Ids and coordinates are stored as differences from the one before. */
function undelta(values: number[]): number[] {
  for (let i = 1; i < values.length; i++) values[i] += values[i - 1];
  return values;
}

export async function scanPbf(file: InputFile, wanted: Wanted, onElement: Parameters<OsmScan>[1]): Promise<void> {
  let number = 0;
  for await (const { type, data } of blocks(file)) {
    if (type === 'OSMData')
      readBlock(
        data,
        wanted,
        (element) => onElement(element, ++number),
        () => number++,
      );
    if (type !== 'OSMHeader') continue;
    eachField(data, (field, pbf) => {
      const feature = field === 4 ? pbf.readString() : null;
      if (feature === 'HistoricalInformation') throw historyRefusal(file, null);
      if (feature !== null && !KNOWN_FEATURES.includes(feature))
        throw badFile(file.name, null, `it needs the PBF feature ${JSON.stringify(feature)}, which geosummly lacks`);
    });
  }
}

async function* blocks(file: InputFile): AsyncGenerator<{ type: string; data: Uint8Array }> {
  let buffer = Buffer.alloc(0);
  for await (const bytes of file.bytes()) {
    buffer = Buffer.concat([buffer, bytes]);
    while (buffer.length >= 4) {
      const start = 4 + buffer.readUInt32BE(0);
      if (start > MAX_HEADER_BYTES) throw new Error('a header is too large');
      if (buffer.length < start) break;
      let [type, size] = ['', 0];
      eachField(buffer.subarray(4, start), (field, pbf) => {
        if (field === 1) type = pbf.readString();
        else if (field === 3) size = pbf.readVarint();
      });
      if (size > MAX_BLOCK_BYTES) throw new Error('a block is too large');
      if (buffer.length < start + size) break;
      yield { type, data: unpack(file, buffer.subarray(start, start + size)) };
      buffer = buffer.subarray(start + size);
    }
  }
  if (buffer.length > 0) throw new Error('the last block is incomplete');
}

function unpack(file: InputFile, blob: Uint8Array): Uint8Array {
  let data: Uint8Array | undefined;
  eachField(blob, (field, pbf) => {
    if (field === 1) data = pbf.readBytes();
    else if (field === 3) data = inflateSync(pbf.readBytes(), { maxOutputLength: MAX_BLOCK_BYTES });
  });
  if (!data)
    throw badFile(file.name, null, 'its blocks are not packed with zlib. Write it again with zlib, the default.');
  return data;
}

interface Block {
  readonly strings: string[];
  position(lon: number, lat: number): Point;
}

function readBlock(data: Uint8Array, wanted: Wanted, emit: (element: OsmElement) => void, pass: () => void): void {
  const [strings, groups]: [string[], Uint8Array[]] = [[], []];
  let [granularity, latOffset, lonOffset] = [100, 0, 0];
  eachField(data, (field, pbf) => {
    if (field === 1 && wanted === 'tagged') eachField(pbf.readBytes(), (_, table) => strings.push(table.readString()));
    else if (field === 2) groups.push(pbf.readBytes());
    else if (field === 17) granularity = pbf.readVarint();
    else if (field === 19) latOffset = pbf.readVarint(true);
    else if (field === 20) lonOffset = pbf.readVarint(true);
  });
  const block: Block = {
    strings,
    position: (lon, lat) => [(lonOffset + granularity * lon) / 1e9, (latOffset + granularity * lat) / 1e9],
  };
  for (const group of groups) {
    eachField(group, (field, pbf) => {
      const type = ['', 'node', 'node', 'way', 'relation'][field];
      if (!type || (wanted !== 'tagged' && wanted !== type)) return;
      if (field === 2) readDenseNodes(pbf.readBytes(), block, wanted === 'tagged', emit, pass);
      else emit(readElement(pbf.readBytes(), type, block));
    });
  }
}

function readDenseNodes(
  bytes: Uint8Array,
  block: Block,
  onlyTagged: boolean,
  emit: (element: OsmElement) => void,
  pass: () => void,
): void {
  const [ids, lats, lons, pairs]: number[][] = [[], [], [], []];
  eachField(bytes, (field, pbf) => {
    if (field === 1) pbf.readPackedSVarint(ids);
    else if (field === 8) pbf.readPackedSVarint(lats);
    else if (field === 9) pbf.readPackedSVarint(lons);
    else if (field === 10 && onlyTagged) pbf.readPackedVarint(pairs);
  });
  [ids, lats, lons].forEach(undelta);
  // Each node's keys and values alternate, and a 0 ends them.
  for (let i = 0, at = 0; i < ids.length; i++, at++) {
    let tags: Record<string, string> | undefined;
    for (; pairs[at] > 0; at += 2) (tags ??= {})[block.strings[pairs[at]]] = block.strings[pairs[at + 1]];
    if (onlyTagged && !tags) pass();
    else emit({ type: 'node', id: ids[i], position: block.position(lons[i], lats[i]), tags });
  }
}

function readElement(bytes: Uint8Array, type: string, block: Block): OsmElement {
  const [keys, values, refs, kinds, lats, lons]: number[][] = [[], [], [], [], [], []];
  let [id, lat, lon] = [0, NaN, NaN];
  eachField(bytes, (field, pbf) => {
    if (field === 1) id = type === 'node' ? pbf.readSVarint() : pbf.readVarint(true);
    else if (field === 2) pbf.readPackedVarint(keys);
    else if (field === 3) pbf.readPackedVarint(values);
    else if (type === 'node' && field === 8) lat = pbf.readSVarint();
    else if (type === 'node' && field === 9) lon = pbf.readSVarint();
    else if (field === (type === 'way' ? 8 : 9)) pbf.readPackedSVarint(refs);
    else if (type === 'way' && field === 9) pbf.readPackedSVarint(lats);
    else if (type === 'way' && field === 10) pbf.readPackedSVarint(lons);
    else if (type === 'relation' && field === 10) pbf.readPackedVarint(kinds);
  });
  undelta(refs);
  const { strings } = block;
  const tags =
    keys.length > 0 ? Object.fromEntries(keys.map((key, i) => [strings[key], strings[values[i]]])) : undefined;
  if (type === 'node') return { type, id, tags, position: block.position(lon, lat) };
  if (type === 'way') return { type, id, tags, nodes: refs, points: pointsOnWay(lons, lats, block) };
  return { type, id, tags, nodes: refs.filter((_, i) => kinds[i] === 0), ways: refs.filter((_, i) => kinds[i] === 1) };
}

/** A node that was missing when the locations were added has a position off the Earth. */
function pointsOnWay(lons: number[], lats: number[], block: Block): Point[] | undefined {
  if (lons.length === 0) return undefined;
  undelta(lats);
  const points = undelta(lons).map((lon, i) => block.position(lon, lats[i]));
  return points.filter(([, latitude]) => Math.abs(latitude) <= 90);
}
