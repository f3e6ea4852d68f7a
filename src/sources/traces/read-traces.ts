import type { ImportReport } from '../../types/venues.js';
import { declaredCrs } from '../files/geojson.js';
import { badFile, openInput, type FileRef, type InputFile } from '../files/input-file.js';
import { isJson } from '../files/json.js';
import { readTable } from '../files/table.js';
import { headText } from '../files/text.js';
import { csv } from '../files/venue-table.js';
import { isWorkbook } from '../files/xlsx-rows.js';
import { xmlRoot } from '../files/xml.js';
import { isZip, withZip } from '../files/zip.js';
import { projectionFrom } from '../geometry/projection.js';
import { FixCollector, type PersonFixes } from './fix-collector.js';
import { readFixJson } from './fix-json.js';
import { fixTable } from './fix-table.js';
import { readGpx } from './gpx.js';
import type { TraceReadOptions } from './trace-reading.js';

const READ = 'Traces are read from CSV, xlsx, GPX and GeoJSON.';
const DATA_NAME = /\.(csv|tsv|gpx|(geo|nd)?jsonl?)(\.gz)?$/i;

/** The fixes of each person. Files that name nobody, or the same person, add up to one trace. */
export async function readTraces(
  files: readonly FileRef[],
  options: TraceReadOptions = {},
): Promise<{ people: PersonFixes[]; report: ImportReport }> {
  const collector = new FixCollector(options);
  for (const ref of files) {
    const file = await openInput(ref, { ...options, note: collector.note });
    const wasArchive = isZip(file) && (await readArchive(file, collector, options));
    if (!wasArchive) await readFile(file, collector, options);
  }
  return collector.result(files.map(({ name }) => name).join(', '));
}

/** False for a workbook, which is a zip file too. */
function readArchive(file: InputFile, collector: FixCollector, options: TraceReadOptions): Promise<boolean> {
  return withZip(file, async (entries) => {
    if (isWorkbook(entries)) return false;
    const chosen = [...entries].filter(([name]) => entries.size === 1 || DATA_NAME.test(name));
    if (chosen.length === 0) throw badFile(file.name, null, `the zip file holds no trace. ${READ}`);
    if (chosen.length < entries.size)
      collector.note(`${file.name}: ${entries.size - chosen.length} of its files were not read. ${READ}`);
    for (const [, open] of chosen) await readFile(await open(), collector, options);
    return true;
  });
}

async function readFile(file: InputFile, collector: FixCollector, options: TraceReadOptions): Promise<void> {
  const isText = !isZip(file);
  const root = isText ? xmlRoot(file) : null;
  if (isText && (root ? root !== 'gpx' : !csv.recognises(file)))
    throw badFile(file.name, null, `${root ? `XML that starts with <${root}>` : 'this'} is not a trace. ${READ}`);
  if (isText && /^\s*((```|\/[/*]|#).*\r?\n)+\s*[{[]\s*["{]/.test(headText(file).slice(0, 4096)))
    throw badFile(file.name, 1, 'the JSON has a comment or a code fence before it. Remove that.');
  const json = isText && isJson(file);
  const declared = json && options.crs === undefined;
  collector.begin(
    file.name,
    await (declared ? projectionFrom(declaredCrs(file), file.name) : projectionFrom(options.crs)),
  );
  if (root) await readGpx(file, collector);
  else if (json) await readFixJson(file, collector, options.columns);
  else await readTable(file, fixTable(file, collector, options.columns), options);
  collector.end();
}
