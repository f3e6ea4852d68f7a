import { Readable } from 'node:stream';
import { geometryCentre } from '../geometry/centre.js';
import { projectionFrom } from '../geometry/projection.js';
import { headerProblem } from '../places/columns.js';
import { placeRows, type PlaceRow } from '../places/rows.js';
import type { Bundle } from './bundles.js';
import type { FeatureHandler } from './geojson.js';
import { badFile, parsing, type InputFile } from './input-file.js';
import { isEncoding, wholeText } from './text.js';
import type { VenueFormat } from './venue-format.js';

type Companions = Bundle['companions'];

export const shapefile: VenueFormat = {
  recognises: ({ head }) => head.length >= 100 && head.readInt32BE(0) === 9994,

  async read(file, reading, companions) {
    const { collector, options } = reading;
    if (options.crs === undefined) collector.project(await projectionFrom(await shapefileCrs(companions), file.name));
    if (!companions.has('dbf')) collector.note(`${file.name} came without its .dbf, so it has no names or categories.`);
    let add: PlaceRow | undefined;
    await readShapes(file, companions, ({ geometry, properties }, number) => {
      const problem = add ? null : headerProblem(Object.keys(properties), options.columns);
      if (problem) throw badFile(file.name, null, problem);
      add ??= placeRows(Object.keys(properties), reading);
      add(Object.values(properties), number, { position: geometryCentre(geometry) });
    });
  },
};

export async function shapefileCrs(companions: Companions): Promise<string | undefined> {
  const prj = await companions.get('prj')?.();
  return prj && wholeText(prj);
}

/** Streams the shapes with their attributes. A shape's "line" is its number. */
export async function readShapes(file: InputFile, companions: Companions, onFeature: FeatureHandler): Promise<void> {
  const { open } = await import('shapefile');
  const dbf = await companions.get('dbf')?.();
  const encoding = file.encoding ?? (dbf && (await dbfEncoding(dbf, companions)));
  // The parser takes a file that is cut short for a short one, so each is held to the length in its header.
  await demandLength(file, 2 * file.head.readInt32BE(24));
  if (dbf)
    await demandLength(
      dbf,
      dbf.head.length < 32 ? 32 : dbf.head.readUInt16LE(8) + dbf.head.readUInt32LE(4) * dbf.head.readUInt16LE(10),
    );
  const [shapes, attributes] = [file, dbf].map((part) => part && Readable.from(part.bytes(), { objectMode: false }));
  try {
    await parsing(file, 'shapefile', async () => {
      const source = await open(shapes as Readable, attributes, { encoding });
      let count = 0;
      for (let next = await source.read(); !next.done; next = await source.read()) {
        onFeature({ id: '', geometry: next.value.geometry, properties: next.value.properties ?? {} }, ++count);
      }
      if (dbf && dbf.head.readUInt32LE(4) !== count)
        throw new Error(`${count} of ${dbf.head.readUInt32LE(4)} records were found`);
    });
  } finally {
    shapes?.destroy();
    attributes?.destroy();
  }
}

async function demandLength(file: InputFile, length: number): Promise<void> {
  for await (const bytes of file.bytes()) if ((length -= bytes.length) <= 0) return;
  throw badFile(file.name, null, `the shapefile is damaged or cut short (${length} bytes are missing)`);
}

/** What the .cpg says; without one, UTF-8 if the records are that, and otherwise the format's customary Windows-1252. */
async function dbfEncoding(dbf: InputFile, companions: Companions): Promise<string> {
  const cpg = await companions.get('cpg')?.();
  const label = (cpg ? await wholeText(cpg) : '')
    .trim()
    .replace(/^(ANSI )?(125\d|874)$/i, 'windows-$2')
    .replace(/^8859-?/, 'iso-8859-');
  const named = { '65001': 'utf-8', '932': 'shift_jis', '936': 'gbk', '949': 'euc-kr', '950': 'big5' }[label] ?? label;
  if (isEncoding(named)) return named;
  const decoder = new TextDecoder('utf-8');
  let header = dbf.head.length >= 10 ? dbf.head.readUInt16LE(8) : 0;
  for await (const bytes of dbf.bytes()) {
    if (decoder.decode(bytes.subarray(header), { stream: true }).includes('\uFFFD')) {
      dbf.note?.(`${dbf.name} is not UTF-8 and was read as Windows-1252. If accents look wrong, use --encoding.`);
      return 'windows-1252';
    }
    header = Math.max(0, header - bytes.length);
  }
  return 'utf-8';
}
