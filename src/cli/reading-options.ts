import { readFileSync, statSync } from 'node:fs';
import type { Command } from 'commander';
import { CHOOSABLE_COLUMNS, type ColumnChoices } from '../sources/places/columns.js';
import type { ReadOptions } from '../sources/reading.js';
import { inputFile } from './command-files.js';

export type ColumnFlags = { readonly [Column in keyof ColumnChoices as `${Column}Column`]?: string };
export type ReadingFlags = ColumnFlags &
  Pick<ReadOptions, 'encoding' | 'delimiter' | 'sheet' | 'crs' | 'swapCoordinates'>;

export function addColumnOptions(command: Command): Command {
  command.optionsGroup('Columns (default: found by their usual names):');
  for (const column of CHOOSABLE_COLUMNS)
    command.option(
      `--${column}-column <name>`,
      `the column with the ${column}${column === 'geometry' ? ', in WKT' : ''}`,
    );
  return command;
}

export function addReadingOptions(command: Command): Command {
  command
    .optionsGroup('Reading:')
    .option('--encoding <name>', 'such as windows-1251 (default: UTF-8, UTF-16 or Windows-1252, as found)')
    .option('--delimiter <character>', 'what separates fields; "tab" for a tab (default: as found)')
    .option('--sheet <name>', "the workbook's sheet (default: the first with venues)")
    .option('--crs <crs>', 'the coordinate system: an EPSG code, a PROJ string, WKT or a .prj file')
    .option('--swap-coordinates', 'latitude stands where longitude belongs, and the reverse');
  return addColumnOptions(command);
}

export function columnChoices(flags: ColumnFlags): ColumnChoices | undefined {
  const chosen = CHOOSABLE_COLUMNS.map((column) => [column, flags[`${column}Column`]]).filter(
    ([, name]) => name !== undefined,
  );
  return chosen.length > 0 ? (Object.fromEntries(chosen) as ColumnChoices) : undefined;
}

export function readOptions(flags: ReadingFlags): ReadOptions {
  const { encoding, sheet, swapCoordinates, crs, delimiter } = flags;
  const isFile = crs !== undefined && /\.(prj|wkt)$/i.test(crs) && statSync(crs, { throwIfNoEntry: false })?.isFile();
  return {
    encoding,
    sheet,
    swapCoordinates,
    columns: columnChoices(flags),
    crs: isFile ? readFileSync(inputFile(crs), 'utf8') : crs,
    delimiter: delimiter === 'tab' || delimiter === '\\t' ? '\t' : delimiter,
  };
}
