import { findColumns, hasPosition, headerProblem, listColumns, NO_POSITION_COLUMNS } from '../places/columns.js';
import { placeRows } from '../places/rows.js';
import type { Reading } from '../reading.js';
import { badFile, type InputFile } from './input-file.js';
import { readTable, type TableReader } from './table.js';
import { headText } from './text.js';
import type { VenueFormat } from './venue-format.js';

/** Plain tables of venues, and singles matrices. */
export const csv: VenueFormat = {
  recognises(file) {
    // A stray NUL is left by some exports, but a binary file has many.
    const start = headText(file).slice(0, 1024);
    return start.replace(/[^\p{Cc}]|\s/gu, '').length <= start.length / 25;
  },
  read: (file, reading) => readTable(file, venueTable(file, reading), reading.options),
};

export function venueTable(file: InputFile, reading: Reading): TableReader {
  const choices = reading.options.columns;
  return {
    isHeader: (fields) => hasPosition(findColumns(fields, choices)),
    noHeader: (fields) => headerProblem(fields, choices) ?? `${NO_POSITION_COLUMNS} ${listColumns(fields)}`,
    start(header, line) {
      const problem = headerProblem(header, choices);
      if (problem) throw badFile(file.name, line, problem);
      return placeRows(header, reading);
    },
    misshapen: (line, detail) => reading.collector.skip(line, 'wrong number of fields', detail),
  };
}
