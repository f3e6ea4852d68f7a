import { geometryCentre } from '../geometry/centre.js';
import { projectionFrom } from '../geometry/projection.js';
import { isObject, listOf, member, textOf, type JsonObject } from '../json-values.js';
import { CHOOSABLE_COLUMNS, columnKey, listColumns } from '../places/columns.js';
import { addFoursquarePlace } from '../places/foursquare-place.js';
import { addPost } from '../places/post.js';
import { placeObjects } from '../places/rows.js';
import { sparqlBindings } from '../places/sparql-binding.js';
import type { Reading } from '../reading.js';
import { declaredCrs, featureOf } from './geojson.js';
import { badFile } from './input-file.js';
import { isJson, readJson } from './json.js';
import type { VenueFormat } from './venue-format.js';

const BINDINGS = 'results.bindings';
/** Where each kind of JSON keeps its records. X's `data` is read whole, because its places follow it. */
const ARRAYS = [
  ...['', 'features', BINDINGS, 'statuses', 'results', 'venues', 'places', 'items', 'checkins', 'checkins.items'],
  ...['response.venues', 'response.checkins.items'],
];

const RECORD_KEYS = ['id', 'name', 'geometry', 'latitude', 'lat'];

/** GeoJSON, SPARQL results, posts, Foursquare's places and check-ins, and plain records: whole, or one to a line. */
export const json: VenueFormat = {
  recognises: isJson,

  async read(file, reading) {
    const { collector, options } = reading;
    if (options.crs === undefined) collector.project(await projectionFrom(declaredCrs(file), file.name));
    const names = new Set<string>();
    const see = (record: unknown): void => {
      if (options.columns && isObject(record) && names.size < 10_000) for (const key in record) names.add(key);
    };
    const [addRecord, addBinding] = [recordReader(reading, see), sparqlBindings(reading)];
    await readJson(file, {
      arrays: ARRAYS,
      item(value, line, path) {
        if (path !== BINDINGS) return addRecord(value, line);
        see(value);
        addBinding(value, line);
      },
      document: (value, line, hadArray) => (hadArray ? undefined : addRecord(value, line)),
      isRecord: (value) =>
        isObject(value) && value.type !== 'FeatureCollection' && RECORD_KEYS.some((key) => key in value),
      broken: (line, detail) => collector.skip(line, 'not valid JSON', detail),
    });

    const keys = [...names].map(columnKey);
    for (const name of CHOOSABLE_COLUMNS.map((column) => options.columns?.[column])) {
      if (name !== undefined && names.size > 0 && !keys.includes(columnKey(name)))
        throw badFile(file.name, null, `there is no property "${name}". ${listColumns([...names])}`);
    }
  },
};

/** Tells records apart by their shape. */
function recordReader(reading: Reading, see: (record: unknown) => void): (value: unknown, line: number) => void {
  const { collector } = reading;
  const addPlace = placeObjects(reading);
  return function addRecord(value: unknown, line: number, places: readonly unknown[] = []): void {
    if (!isObject(value)) return collector.skip(line, 'not a record');
    const feature = featureOf(value);
    if (feature) {
      see(feature.properties);
      // An id such as node/1 marks the properties as OpenStreetMap's tags.
      const isOsm = /^(node|way|relation)\/\d+$/.test(feature.id);
      const properties = isOsm ? { '@id': feature.id, ...feature.properties } : feature.properties;
      return addPlace(properties, line, { id: feature.id, position: geometryCentre(feature.geometry) });
    }
    if (typeof value.data === 'object' && value.data !== null && !('id' in value)) {
      const included = listOf(member(value, 'includes', 'places'));
      for (const record of [value.data].flat()) addRecord(record, line, included);
      return;
    }
    if (member(value, 'meta', 'result_count') === 0) return;
    if (isPost(value)) return addPost(reading, value, places, line);

    const checkIn = member(value, 'response', 'checkin') ?? value.checkin ?? value;
    const venue = member(checkIn, 'venue');
    if (isObject(venue)) return addFoursquarePlace(reading, venue, line, checkIn);
    if (isFoursquarePlace(value)) return addFoursquarePlace(reading, value, line);
    see(value);
    addPlace(value, line);
  };
}

function isPost(record: JsonObject): boolean {
  if ('id_str' in record || 'edit_history_tweet_ids' in record) return true;
  const hasText = typeof (record.text ?? record.full_text) === 'string' && /^\d+$/.test(textOf(record.id));
  return hasText && !['lat', 'latitude', 'name'].some((key) => key in record);
}

function isFoursquarePlace(record: JsonObject): boolean {
  if (!Array.isArray(record.categories)) return false;
  return 'fsq_place_id' in record || 'fsq_id' in record || member(record, 'location', 'lng') !== undefined;
}
