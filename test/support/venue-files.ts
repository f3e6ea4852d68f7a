import { strToU8, zipSync } from 'fflate';
import { importFiles, type ImportOptions } from '../../src/app/importing/import-files.js';
import type { Imported } from '../../src/app/importing/make-dataset.js';
import { irisOf, type VenueTable } from '../../src/types/venues.js';
import { scratchFile } from './scratch.js';

type Content = string | Uint8Array;

/** Imports content as an upload would arrive: under a path that says nothing of its format. */
export function importContent(content: Content | Record<string, Content>, options: ImportOptions = {}) {
  const files = typeof content === 'string' || content instanceof Uint8Array ? { venues: content } : content;
  return importFiles(
    Object.entries(files).map(([name, bytes]) => ({ name, path: scratchFile('upload', bytes) })),
    options,
  );
}

/** The venues as rows, by id. */
export function venuesOf({ dataset: { venues } }: Imported) {
  const rows = venues.ids.map((id, i) => {
    const { name, parent } = venues.taxonomy[venues.categories[i]];
    const top = venues.taxonomy.find(({ slug }) => slug === parent);
    return {
      id,
      name: venues.names[i],
      longitude: Number(venues.longitudes[i].toFixed(6)),
      latitude: Number(venues.latitudes[i].toFixed(6)),
      category: top ? `${top.name} > ${name}` : name,
    };
  });
  return rows.sort((a, b) => (a.id < b.id ? -1 : 1));
}

export const linksOf = ({ ids, links }: VenueTable) => ids.map((id, i) => irisOf(links[i], id));

/** The lines of the first skipped rows, by reason. */
export function skippedLines({ report }: Imported) {
  return Object.fromEntries(report.skipped.map(({ reason, examples }) => [reason, examples.map(({ line }) => line)]));
}

export function zipOf(files: Record<string, Content>) {
  const entries = Object.entries(files).map(([name, content]) => [
    name,
    typeof content === 'string' ? strToU8(content) : content,
  ]);
  return zipSync(Object.fromEntries(entries));
}

/** A workbook as Excel writes it: text in shared strings, and no cell where there is no value. */
export function xlsxOf(sheets: Record<string, (string | number)[][]>) {
  const strings: string[] = [];
  const cell = (value: string | number, at: string) =>
    value === ''
      ? ''
      : typeof value === 'number'
        ? `<c r="${at}"><v>${value}</v></c>`
        : `<c r="${at}" t="s"><v>${strings.push(value) - 1}</v></c>`;
  const names = Object.keys(sheets);
  const parts = names.map((name, i) => {
    const rows = sheets[name].map(
      (row, r) =>
        `<row r="${r + 1}">${row.map((value, c) => cell(value, `${String.fromCharCode(65 + c)}${r + 1}`)).join('')}</row>`,
    );
    return [
      `xl/worksheets/sheet${i + 1}.xml`,
      `<worksheet xmlns="${MAIN}"><sheetData>${rows.join('')}</sheetData></worksheet>`,
    ];
  });
  const relation = (id: string, type: string, target: string) =>
    `<Relationship Id="${id}" Type="${RELATIONS}/${type}" Target="${target}"/>`;
  const text = (value: string) => `<si><t>${value.replaceAll('&', '&amp;').replaceAll('<', '&lt;')}</t></si>`;
  return zipOf({
    ...Object.fromEntries(parts),
    'xl/sharedStrings.xml': `<sst xmlns="${MAIN}">${strings.map(text).join('')}</sst>`,
    'xl/workbook.xml': `<workbook xmlns="${MAIN}" xmlns:r="${RELATIONS}"><sheets>${names.map((name, i) => `<sheet name="${name}" sheetId="${i + 1}" r:id="r${i}"/>`).join('')}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">${names.map((_, i) => relation(`r${i}`, 'worksheet', `worksheets/sheet${i + 1}.xml`)).join('')}${relation('s', 'sharedStrings', 'sharedStrings.xml')}</Relationships>`,
  });
}

const MAIN = 'http://schemas.openxmlformats.org/spreadsheetml/2006/main';
const RELATIONS = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships';

/** The .shp and .dbf of a layer of points, whose other members become text attributes. */
export function shapefileOf(points: { longitude: number; latitude: number }[], encoding: BufferEncoding = 'utf8') {
  const shp = Buffer.alloc(100 + 28 * points.length);
  shp.writeInt32BE(9994, 0);
  shp.writeInt32BE(shp.length / 2, 24);
  shp.writeInt32LE(1000, 28);
  shp.writeInt32LE(1, 32);
  points.forEach(({ longitude, latitude }, i) => {
    const at = 100 + 28 * i;
    shp.writeInt32BE(i + 1, at);
    shp.writeInt32BE(10, at + 4);
    shp.writeInt32LE(1, at + 8);
    shp.writeDoubleLE(longitude, at + 12);
    shp.writeDoubleLE(latitude, at + 20);
  });

  const WIDTH = 40;
  const fields = Object.keys(points[0]).filter((key) => key !== 'longitude' && key !== 'latitude');
  const [headerLength, recordLength] = [33 + 32 * fields.length, 1 + WIDTH * fields.length];
  const dbf = Buffer.alloc(headerLength + recordLength * points.length).fill(' ', headerLength);
  dbf[0] = 3;
  dbf.writeUInt32LE(points.length, 4);
  dbf.writeUInt16LE(headerLength, 8);
  dbf.writeUInt16LE(recordLength, 10);
  dbf[headerLength - 1] = 0x0d;
  fields.forEach((field, f) => {
    dbf.write(field.toUpperCase(), 32 + 32 * f);
    dbf.write('C', 43 + 32 * f);
    dbf[48 + 32 * f] = WIDTH;
    points.forEach((point, i) => dbf.write(point[field], headerLength + recordLength * i + 1 + WIDTH * f, encoding));
  });
  return { shp, dbf };
}
