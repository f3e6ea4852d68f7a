import { featureOf } from '../files/geojson.js';
import { badFile, type InputFile } from '../files/input-file.js';
import { readJson } from '../files/json.js';
import { isObject, listOf, member, type JsonObject } from '../json-values.js';
import type { FixCollector, RawFix } from './fix-collector.js';
import { FIX_COLUMNS, findFixColumns, type FixColumnChoices, type FixColumns } from './fix-columns.js';
import { fixIn } from './fix-table.js';

/** Where converters put the times of a line's positions. */
const LINE_TIMES = [['coordTimes'], ['coordinateProperties', 'times'], ['times'], ['timestamps'], ['time']];

/** GeoJSON points and lines, and plain records: whole, or one to a line. */
export async function readFixJson(file: InputFile, collector: FixCollector, choices?: FixColumnChoices): Promise<void> {
  const unseen = new Set(FIX_COLUMNS.filter((column) => choices?.[column] !== undefined));
  let known: { names: string; columns: FixColumns } | undefined;
  const fixOf = (record: JsonObject): RawFix => {
    const keys = Object.keys(record);
    if (known?.names !== keys.join('\n')) known = { names: keys.join('\n'), columns: findFixColumns(keys, choices) };
    for (const column of unseen) if (known.columns[column] >= 0) unseen.delete(column);
    return fixIn(Object.values(record), known.columns);
  };

  const add = (value: unknown, line: number): void => {
    const feature = featureOf(value);
    if (!feature) return isObject(value) ? collector.add(fixOf(value), line) : collector.skip(line, 'not a record');
    const { geometry, properties } = feature;
    const shared = fixOf(properties);
    const addPosition = (position: unknown, time: unknown): void => {
      const [longitude, latitude, , measure] = listOf(position);
      collector.add({ ...shared, longitude, latitude, time: time ?? measure }, line);
    };
    const [type, coordinates] = [member(geometry, 'type'), member(geometry, 'coordinates')];
    if (type === undefined) return collector.add(shared, line);
    if (type === 'Point') return addPosition(coordinates, shared.time);
    if (type !== 'LineString' && type !== 'MultiPoint' && type !== 'MultiLineString')
      return collector.skip(line, 'neither a point nor a line');

    // The name of a line is that of a trip, not of a person.
    if (shared.personIsVague) Object.assign(shared, { person: undefined });
    const positions = type === 'MultiLineString' ? listOf(coordinates).flat() : listOf(coordinates);
    const times = [shared.time, ...LINE_TIMES.map((path) => member(properties, ...path))].find(Array.isArray)?.flat();
    if (times && times.length !== positions.length)
      throw badFile(file.name, line, `a line has ${positions.length} positions but ${times.length} times`);
    positions.forEach((position, i) => addPosition(position, times?.[i]));
  };

  await readJson(file, {
    arrays: ['', 'features', 'locations', 'fixes', 'points'],
    item: add,
    document: (value, line, hadArray) => (hadArray ? undefined : add(value, line)),
    broken: (line, detail) => collector.skip(line, 'not valid JSON', detail),
  });
  for (const column of unseen)
    throw badFile(file.name, null, `the property that --${column}-column names is not there`);
}
