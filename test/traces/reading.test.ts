import { gzipSync, strToU8, zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { readTraces } from '../../src/sources/traces/read-traces.js';
import { scratchFile } from '../support/scratch.js';

const read = (content: string | Uint8Array, options = {}) =>
  readTraces([{ path: scratchFile('t', content), name: 't.csv' }], options);
const isoTimes = ({ fixes }) => [...fixes.times].map((time) => new Date(time).toISOString());
/** In Milan. */
const table = (...times: string[]) => ['lat;lon;ts', ...times.map((time) => `45.46;9.19;${time}`)].join('\n');
const timesOf = async (content: string | Uint8Array, options = {}) =>
  isoTimes((await read(content, options)).people[0]);

test.each([
  ...['2024-07-15T12:30:00Z', '2024-07-15T14:30:00+02:00', '2024-07-15 05:30:00-0700', '2024-07-15 12:30:00 UTC'],
  ...['2024-07-15 14:30', '2024/7/15 14:30:00.000', '20240715T123000Z', '20240715143000', "'2024-07-15 14:30"],
  ...['1721046600', '1721046600.0', '1721046600000', '1721046600000000', '1721046600000000000', '1,721,046,600'],
  ...['45488.6041666667', '45488,6041666667', '15/07/2024 14:30', '7/15/24 2:30 PM', '15.07.2024 14.30'],
  ...['15-Jul-2024 14:30', 'July 15, 2024 2:30 pm', 'Mon, 15 Jul 2024 12:30:00 GMT'],
])('%s is a time', async (text) => expect(await timesOf(table(text))).toEqual(['2024-07-15T12:30:00.000Z']));

test('day and month are settled by any date of the file, or asked for', async () => {
  const open = '01/02/2024 10:00';
  expect((await timesOf(table(open, '13/02/2024 10:00')))[0]).toBe('2024-02-01T09:00:00.000Z');
  expect((await timesOf(table(open, '01/13/2024 10:00')))[0]).toBe('2024-01-02T09:00:00.000Z');
  expect(await timesOf(table(open), { dateOrder: 'mdy' })).toEqual(['2024-01-02T09:00:00.000Z']);
  await expect(read(table(open))).rejects.toThrow(
    't.csv line 2: the date "01/02/2024 10:00" is ambiguous: the day or the month may come first. Say which with --date-order dmy or --date-order mdy.',
  );
  await expect(read(table('13/02/2024 10:00', '02/13/2024 10:00'))).rejects.toThrow(
    'line 2: the day comes first here, but the month does on line 3',
  );
});

test('clock readings follow daylight saving, and the zone may be given', async () => {
  const clocks = async (day: string, readings: string[], options = {}) =>
    (await timesOf(table(...readings.map((clock) => `${day} ${clock}`)), options)).map((time) => time.slice(11, 16));
  expect(await clocks('2024-03-31', ['01:50', '03:10'])).toEqual(['00:50', '01:10']);
  expect(await clocks('2024-10-27', ['02:10', '02:50', '02:10', '02:55', '03:10'])).toEqual([
    '00:10',
    '00:50',
    '01:10',
    '01:55',
    '02:10',
  ]);
  expect(await clocks('2024-01-01', ['12:00'], { timeZone: 'Asia/Kolkata' })).toEqual(['06:30']);
  expect(await clocks('2024-01-01', ['12:00'], { utc: true })).toEqual(['12:00']);
});

test('the date and the time may have a column each, and a name may say UTC', async () => {
  expect(await timesOf('Date,Time,Latitude,Longitude\n2024-07-15,14:30,45.46,9.19')).toEqual([
    '2024-07-15T12:30:00.000Z',
  ]);
  expect(await timesOf('Time (UTC),lat,lng\n2024-07-15 14:30,45.46,9.19')).toEqual(['2024-07-15T14:30:00.000Z']);
});

test('every row that is left out is counted, with its line and the reason', async () => {
  const rows = [
    '45,9,1721046600',
    '45,9,',
    '45,9,2024-02-30 10:00',
    '45,9,1.72E+09',
    '45,9,2024-07-15',
    ',9,1721046600',
    '95,9,1721046600',
    '45,9',
  ];
  const { report } = await read(['lat,lon,ts', ...rows].join('\n'));
  expect([report.read, report.used]).toEqual([8, 1]);
  expect(report.skipped.map(({ reason, examples }) => [reason, ...examples.map(({ line }) => line)])).toEqual([
    ['no time', 3],
    ['the time cannot be read', 4, 5],
    ['a date without a time of day', 6],
    ['no position', 7],
    ['not on Earth (see --swap-coordinates and --crs)', 8],
    ['wrong number of fields', 9],
  ]);
});

test('people are told apart, but not by an id that numbers the rows', async () => {
  const people = async (column: string, ids: string) =>
    (
      await read([`${column},lat,lon,ts`, ...[...ids].map((id, i) => `${id},45,9,${1721046600 + i}`)].join('\n'))
    ).people.map(({ person, fixes }) => [person, fixes.times.length]);
  expect(await people('Participant ID', 'bab')).toEqual([
    ['a', 1],
    ['b', 2],
  ]);
  expect(await people('id', '121212')).toEqual([
    ['1', 3],
    ['2', 3],
  ]);
  expect(await people('id', '123456')).toEqual([[null, 6]]);
});

test('GPX, GeoJSON, JSON lines and packed files give the same fixes', async () => {
  const times = ['2024-07-15T12:30:00.000Z', '2024-07-15T12:31:00.000Z'];
  const feature = (type: string, coordinates: unknown, properties: object) => ({
    type: 'Feature',
    geometry: { type, coordinates },
    properties,
  });
  const gpx = `<gpx><time>2000-01-01T00:00:00Z</time><wpt lat="1" lon="1"/><trk><trkseg>${times
    .map((time) => `<trkpt lat="45.46" lon="9.19"><time>${time.slice(0, -1)}</time></trkpt>`)
    .join('')}</trkseg></trk></gpx>`;
  const at = [9.19, 45.46];
  for (const content of [
    gpx,
    gzipSync(strToU8(gpx)),
    zipSync({ 'a.csv': strToU8(table(times[0])), 'b.csv': strToU8(table(times[1])), 'readme.txt': strToU8('Hello') }),
    JSON.stringify({
      type: 'FeatureCollection',
      features: times.map((timestamp) => feature('Point', at, { timestamp })),
    }),
    JSON.stringify(feature('LineString', [at, at], { name: 'Walk', coordTimes: times })),
    JSON.stringify(
      feature('MultiLineString', [[at], [at]], { coordinateProperties: { times: times.map((time) => [time]) } }),
    ),
    times.map((time) => JSON.stringify({ lat: 45.46, lng: 9.19, time })).join('\n'),
  ]) {
    const { people } = await read(content);
    expect(people.map((one) => [one.person, isoTimes(one), one.fixes.longitudes[1], one.fixes.latitudes[1]])).toEqual([
      [null, times, ...at],
    ]);
  }
});

test.each([
  ['lat,lon,speed\n45,9,1', 't.csv line 1: no column is named ts, time or timestamp. Name it with --time-column.'],
  ['a,b,ts\n45,9,1', 't.csv line 1: no columns are named lat and lon.'],
  ['lat,lon,ts\n45,9,', 't.csv: there is no fix with a time and a position.\n1 skipped, no time: t.csv line 2'],
  ['<kml></kml>', 't.csv: XML that starts with <kml> is not a trace.'],
  ['<gpx>\n<trk></gpx>', 't.csv line 2: not well-formed XML'],
])('%j is refused', (content, message) => expect(read(content)).rejects.toThrow(message));
