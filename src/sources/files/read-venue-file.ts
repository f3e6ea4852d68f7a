import { projectionFrom } from '../geometry/projection.js';
import type { Reading } from '../reading.js';
import { bundle, type Bundle } from './bundles.js';
import { badFile, type InputFile } from './input-file.js';
import { osmPbf } from './osm-pbf.js';
import { osmXml } from './osm-xml.js';
import { overpassJson } from './overpass-json.js';
import { parquet } from './parquet.js';
import { shapefile } from './shapefile.js';
import { readWorkbook } from './table.js';
import { headText } from './text.js';
import type { VenueFormat } from './venue-format.js';
import { json } from './venue-json.js';
import { csv, venueTable } from './venue-table.js';
import { isWorkbook } from './xlsx-rows.js';
import { xmlRoot } from './xml.js';
import { isZip, withZip } from './zip.js';

/** The first that recognises a file reads it. */
const FORMATS: readonly VenueFormat[] = [parquet, shapefile, osmPbf, osmXml, overpassJson, json, csv];

/** Formats that people will try, by their first bytes in hex. */
const UNREAD: readonly [RegExp, string][] = [
  [/^d0cf11e0/, 'it is an old or password-protected Excel file. Save it as xlsx or CSV.'],
  [/^53514c69746520/, 'it is a GeoPackage or another SQLite file. Export it as GeoJSON or CSV.'],
  [
    /^(425a683[1-9]31|fd377a58|28b52ffd|377abcaf|1f8b)/,
    'it is packed twice, or with neither gzip nor zip. Unpack it first.',
  ],
  [/^(fffe0000|0000feff)/, 'the text is UTF-32. Save it as UTF-8.'],
];
const READ = 'It reads CSV, xlsx, GeoJSON, shapefiles, Parquet, and OpenStreetMap as PBF, XML or JSON.';
/** A zip file often holds a readme and a licence too, so there the names choose what to read. */
const DATA_NAME = /\.(shp|csv|tsv|(geo|nd|cixty)?json[ls]?|geojsonseq|osm|pbf|(geo)?parquet|xlsx)(\.gz)?$/i;

export async function readVenueFile({ open, companions }: Bundle, reading: Reading, inZip = false): Promise<void> {
  const file = await open();
  if (!isZip(file)) {
    const format = formatOf(file);
    return asInput(file, reading, () => format.read(file, reading, companions));
  }
  await withZip(file, async (entries) => {
    if (isWorkbook(entries))
      return asInput(file, reading, () => readWorkbook(file, entries, venueTable(file, reading), reading.options));
    if (inZip) throw badFile(file.name, null, 'it is a zip file inside a zip file. Unpack the outer one first.');
    const all = bundle(entries);
    const chosen = all.filter(({ name }) => all.length === 1 || DATA_NAME.test(name));
    if (chosen.length === 0) throw badFile(file.name, null, `the zip file holds nothing that geosummly reads. ${READ}`);
    const others = all.filter((one) => !chosen.includes(one)).map(({ name }) => JSON.stringify(name));
    if (others.length > 0) reading.collector.note(`${file.name}: not read: ${others.slice(0, 10).join(', ')}.`);
    for (const one of chosen) await readVenueFile(one, reading, true);
  });
}

function formatOf(file: InputFile): VenueFormat {
  const start = file.head.toString('hex', 0, 8);
  const [, cause] = UNREAD.find(([pattern]) => pattern.test(start)) ?? [];
  if (cause) throw badFile(file.name, null, cause);
  if (/^\s*((```|\/[/*]|#).*\r?\n)+\s*(\{|\[\s*\{)/.test(headText(file).slice(0, 4096)))
    throw badFile(file.name, 1, 'a comment or a code fence stands before the JSON. Remove it.');
  const format = FORMATS.find((candidate) => candidate.recognises(file));
  const root = format === csv ? xmlRoot(file) : null;
  if (format && !root) return format;
  throw badFile(
    file.name,
    null,
    `${root ? `XML that starts with <${root}> is ` : ''}not a format that geosummly reads. ${READ}`,
  );
}

async function asInput(file: InputFile, { collector, options }: Reading, read: () => Promise<void>): Promise<void> {
  collector.begin(file.name, options.swapCoordinates);
  collector.project(await projectionFrom(options.crs));
  await read();
  collector.end();
}
