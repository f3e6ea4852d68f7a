import { readDelimitedRows, type RowHandler } from './delimited-rows.js';
import { badFile } from './input-file.js';
import { headText } from './text.js';
import { findColumns, venueRows } from './venue-columns.js';
import type { VenueFormat } from './venue-format.js';

const DELIMITERS = [',', ';', '\t', '|'];

/** Plain tables of venues, and singles matrices. */
export const csv: VenueFormat = {
  recognises: (file) => !headText(file).slice(0, 1024).includes('\0'),

  async read(file, collector) {
    const [first] = headText(file)
      .trimStart()
      .split(/[\r\n]/, 1);
    const delimiter = DELIMITERS.reduce((best, other) =>
      first.split(other).length > first.split(best).length ? other : best,
    );
    let onRow: RowHandler | undefined;
    await readDelimitedRows(file, delimiter, (fields, line) => {
      if (fields.every((field) => field.trim() === '')) return;
      if (onRow) return onRow(fields, line);
      const columns = findColumns(fields);
      if (!columns)
        throw badFile(
          file.name,
          line,
          'the header names no latitude and longitude columns. Expected id, name, latitude, longitude, category.',
        );
      onRow = venueRows(fields, columns, collector);
    });
    if (!onRow) throw badFile(file.name, null, 'the file is empty');
  },
};
