import type { VenueCollector } from '../venue-collector.js';
import type { RowHandler } from './delimited-rows.js';

/** The usual names of each column, best first, in lower case and without spaces or punctuation. */
const NAMES = {
  id: ['id', 'venueid', 'vid', 'placeid', 'poiid'],
  name: ['name', 'venuename', 'title', 'label'],
  latitude: ['latitude', 'lat', 'venuelatitude', 'y'],
  longitude: ['longitude', 'lon', 'lng', 'long', 'venuelongitude', 'x'],
  category: ['category', 'venuecategory', 'type', 'kind'],
  subcategory: ['subcategory'],
  popularity: ['beenhere', 'checkins', 'popularity'],
  focalLatitude: ['focallatitude'],
  focalLongitude: ['focallongitude'],
};

type Columns = Record<keyof typeof NAMES, number>;

/** Where each column stands in a header row (-1 if nowhere), or null if the row names no position. */
export function findColumns(header: readonly string[]): Columns | null {
  const keys = header.map((name) => name.toLowerCase().replace(/[^a-z0-9]/g, ''));
  const places = Object.entries(NAMES).map(([column, names]) => [
    column,
    keys.indexOf(names.find((name) => keys.includes(name)) ?? '?'),
  ]);
  const columns = Object.fromEntries(places) as Columns;
  return columns.latitude >= 0 && columns.longitude >= 0 ? columns : null;
}

const DECIMAL = /^\s*[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?\s*$/i;
const numberIn = (text: string | undefined): number => (text !== undefined && DECIMAL.test(text) ? Number(text) : NaN);

/**
 * Turns the rows under a header into venues. With focal columns the table is a singles matrix: every column after them
 * is a category, marked with 0 or 1.
 */
export function venueRows(header: readonly string[], columns: Columns, collector: VenueCollector): RowHandler {
  const isMatrix = columns.focalLatitude >= 0 && columns.focalLongitude >= 0;
  const firstMark = Math.max(columns.focalLatitude, columns.focalLongitude) + 1;
  if (isMatrix) for (const name of header.slice(firstMark)) if (name.trim() !== '') collector.declareCategory(name);

  return (fields, line) => {
    if (fields.length < header.length || fields.slice(header.length).some((field) => field.trim() !== '')) {
      return collector.skip(line, 'wrong number of fields', `${fields.length} instead of ${header.length}`);
    }
    const longitude = numberIn(fields[columns.longitude]);
    const latitude = numberIn(fields[columns.latitude]);
    if (Number.isNaN(longitude + latitude)) {
      const column = Number.isNaN(latitude) ? 'latitude' : 'longitude';
      const text = fields[columns[column]].trim();
      return text === ''
        ? collector.skip(line, 'no position')
        : collector.skip(line, `${column} is not a number`, `"${text}"`);
    }

    const category = isMatrix ? [] : [fields[columns.category] ?? '', fields[columns.subcategory] ?? ''];
    for (let column = firstMark; isMatrix && column < header.length; column++) {
      if (fields[column] === '0') continue;
      const mark = Number(fields[column]);
      if (mark !== 0 && mark !== 1)
        return collector.skip(line, 'a category is marked with neither 0 nor 1', `"${fields[column]}"`);
      if (mark === 1 && category.push(header[column]) > 1)
        return collector.skip(line, 'more than one category is marked');
    }
    collector.add(
      {
        id: fields[columns.id],
        name: fields[columns.name],
        longitude,
        latitude,
        category,
        popularity: numberIn(fields[columns.popularity]),
        focal: isMatrix
          ? [numberIn(fields[columns.focalLongitude]), numberIn(fields[columns.focalLatitude])]
          : undefined,
      },
      line,
    );
  };
}
