import { posix } from 'node:path';
import type { RowHandler } from './delimited-rows.js';
import { badFile, type InputFile } from './input-file.js';
import { readXml, type XmlHandler } from './xml.js';
import type { ZipEntries } from './zip.js';

const WORKBOOK = 'xl/workbook.xml';
const MAX_COLUMNS = 16_384;

export interface Sheet {
  readonly name: string;
  readonly hidden: boolean;
  /** A number comes as it is stored, whatever its format shows; so a date comes as its serial number. */
  read(onRow: RowHandler): Promise<void>;
}

export function isWorkbook(entries: ZipEntries): boolean {
  return entries.has(WORKBOOK);
}

/** Control characters are written as _x000D_. */
const unescaped = (text: string): string =>
  text.replace(/_x([0-9A-F]{4})_/g, (_, code: string) => String.fromCharCode(parseInt(code, 16)));

/** The sheets of an xlsx file, in order. Only the shared strings are held in memory. */
export async function openSheets(file: InputFile, entries: ZipEntries): Promise<Sheet[]> {
  async function readPart(path: string, handler: XmlHandler): Promise<void> {
    const open = entries.get(path);
    if (!open) throw badFile(file.name, null, `the workbook is damaged: it lacks ${path}`);
    await readXml({ ...(await open()), encoding: undefined }, handler);
  }

  const targets = new Map<string | undefined, string>();
  let stringsPath: string | undefined;
  await readPart('xl/_rels/workbook.xml.rels', {
    open(_, { Id, Target = '', Type = '' }) {
      targets.set(Id, posix.resolve('/xl', Target).slice(1));
      if (Type.endsWith('/sharedStrings')) stringsPath = targets.get(Id);
    },
  });

  const strings: string[] = [];
  if (stringsPath !== undefined && entries.has(stringsPath))
    await readPart(
      stringsPath,
      textRuns('si', (text) => strings.push(text)),
    );

  const sheets: Sheet[] = [];
  await readPart(WORKBOOK, {
    open(element, attributes) {
      if (element !== 'sheet') return;
      const path = targets.get(Object.entries(attributes).find(([key]) => key.endsWith(':id'))?.[1]) ?? '';
      const { name = '', state = 'visible' } = attributes;
      sheets.push({ name, hidden: state !== 'visible', read: (onRow) => readPart(path, rows(strings, onRow)) });
    },
  });
  return sheets;
}

/** Joins the text inside each `parent` element, leaving out phonetic readings. */
function textRuns(parent: string, onText: (text: string) => void): Required<XmlHandler> {
  let [joined, phonetic] = ['', false];
  return {
    open(name) {
      if (name === parent) joined = '';
      phonetic ||= name === 'rPh';
    },
    close(name, text) {
      if ((name === 't' && !phonetic) || name === 'v') joined += text;
      else if (name === 'rPh') phonetic = false;
      else if (name === parent) onText(unescaped(joined));
    },
  };
}

function rows(strings: readonly string[], onRow: RowHandler): XmlHandler {
  let fields: string[] = [];
  let [line, column, type] = [0, 0, ''];
  const cell = textRuns('c', (text) => {
    if (text === '' || column >= MAX_COLUMNS) return;
    while (fields.length < column) fields.push('');
    fields[column] = type === 's' ? (strings[Number(text)] ?? '') : text;
  });
  return {
    open(name, attributes, xmlLine) {
      cell.open(name, attributes, xmlLine);
      if (name === 'row') [fields, line, column] = [[], Number(attributes.r ?? line + 1), -1];
      if (name !== 'c') return;
      const letters = /^[A-Z]+/.exec(attributes.r ?? '')?.[0];
      column = letters ? [...letters].reduce((sum, letter) => sum * 26 + letter.charCodeAt(0) - 64, 0) - 1 : column + 1;
      type = attributes.t ?? 'n';
    },
    close(name, text) {
      cell.close(name, text);
      if (name === 'row') onRow(fields, line);
    },
  };
}
