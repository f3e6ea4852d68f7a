import type { Point } from '../../analysis/sphere.js';
import { geometryCentre, wktCentre } from '../geometry/centre.js';
import { isObject, textOf, type JsonObject } from '../json-values.js';
import { coordinateIn, countIn } from '../numbers.js';
import type { Mapping } from '../reading.js';
import type { CategoryPath } from '../taxonomy/built-in.js';
import { findColumns } from './columns.js';
import { layoutOf } from './layouts.js';

/** What a record has outside its columns, as a GeoJSON feature has its geometry. */
export interface Extras {
  readonly id?: string;
  readonly position?: Point;
  readonly links?: readonly string[];
}

export type PlaceRow = (row: readonly unknown[], line: number, extras?: Extras) => void;

/**
 * Turns the rows under a header into venues. With focal columns the table is a singles matrix: every column after them
 * is a category, marked with 0 or 1.
 */
export function placeRows(header: readonly string[], mapping: Mapping): PlaceRow {
  const { collector, classifier, options } = mapping;
  const columns = findColumns(header, options.columns);
  const layout = layoutOf(header, columns, mapping);
  if (layout.source) collector.credit(layout.source);
  const hasPair = columns.latitude >= 0 && columns.longitude >= 0;
  const isCount = /check|count|been/i.test(header[columns.popularity] ?? '');
  const positionChosen = (options.columns?.latitude ?? options.columns?.geometry) !== undefined;
  const isMatrix = columns.focalLatitude >= 0 && columns.focalLongitude >= 0;
  const firstMark = Math.max(columns.focalLatitude, columns.focalLongitude) + 1;
  for (const name of isMatrix ? header.slice(firstMark) : []) {
    const top = classifier.own([name])?.[0];
    if (top?.trim()) collector.declareCategory(top);
  }
  // Reading an array at -1 is far slower than reading past its end.
  const [idAt, nameAt, popularityAt, addressAt, neighbourhoodAt] = [
    columns.id,
    columns.name,
    columns.popularity,
    columns.address,
    columns.neighbourhood,
  ].map((at) => (at < 0 ? header.length : at));

  /** A reason to skip the row and its detail, if the position is there but cannot be read. */
  function unreadable(row: readonly unknown[], latitude: number): [string, string?] {
    const column = !hasPair ? 'geometry' : Number.isNaN(latitude) ? 'latitude' : 'longitude';
    const text = textOf(row[columns[column]]).trim();
    if (text === '' || /EMPTY$/i.test(text)) return ['no position'];
    return [hasPair ? `${column} is not a number` : 'the geometry is not WKT', `"${text}"`];
  }

  function marked(row: readonly unknown[], line: number): CategoryPath | null | void {
    const category: string[] = [];
    for (let column = firstMark; column < header.length; column++) {
      if (row[column] === '0') continue;
      const text = textOf(row[column]);
      const mark = text === '1' ? 1 : text.trim() === '' ? 0 : coordinateIn(text);
      if (mark !== 0 && mark !== 1)
        return collector.skip(line, 'a category is marked with neither 0 nor 1', `"${text}"`);
      if (mark === 1 && category.push(header[column]) > 1)
        return collector.skip(line, 'more than one category is marked');
    }
    return classifier.own(category);
  }

  return (row, line, extras) => {
    if (layout.isClosed?.(row)) return collector.skip(line, 'closed');
    const category = isMatrix ? marked(row, line) : layout.category(row);
    if (category === undefined) return;
    if (category === null) return collector.skip(line, 'not a venue');

    let longitude = NaN;
    let latitude = NaN;
    if (extras?.position && !positionChosen) [longitude, latitude] = extras.position;
    if (hasPair && Number.isNaN(longitude + latitude)) {
      longitude = coordinateIn(row[columns.longitude]);
      latitude = coordinateIn(row[columns.latitude]);
    }
    if (columns.geometry >= 0 && Number.isNaN(longitude + latitude)) {
      const geometry = row[columns.geometry];
      const centre = isObject(geometry) ? geometryCentre(geometry) : wktCentre(textOf(geometry));
      if (!Number.isNaN(centre[0])) [longitude, latitude] = centre;
    }
    if (Number.isNaN(longitude + latitude)) return collector.skip(line, ...unreadable(row, latitude));

    const id = textOf(row[idAt]) || extras?.id || '';
    collector.add(
      {
        id,
        name: textOf(row[nameAt]) || layout.name?.(row),
        longitude,
        latitude,
        category,
        address: textOf(row[addressAt]) || layout.address?.(row),
        neighbourhood: textOf(row[neighbourhoodAt]) || layout.neighbourhood?.(row),
        popularity: countIn(row[popularityAt], isCount),
        focal: isMatrix
          ? [coordinateIn(row[columns.focalLongitude]), coordinateIn(row[columns.focalLatitude])]
          : undefined,
        links: extras?.links ?? layout.links?.(id.trim(), row),
      },
      line,
    );
  };
}

const MAX_SHAPES = 500;

/** Like `placeRows`, for records that each name their own properties. */
export function placeObjects(mapping: Mapping): (properties: JsonObject, line: number, extras?: Extras) => void {
  const byShape = new Map<string, PlaceRow>();
  return (properties, line, extras) => {
    const header = Object.keys(properties);
    const shape = header.join('\0');
    let add = byShape.get(shape);
    if (!add) {
      if (byShape.size === MAX_SHAPES) byShape.clear();
      byShape.set(shape, (add = placeRows(header, mapping)));
    }
    add(Object.values(properties), line, extras);
  };
}
