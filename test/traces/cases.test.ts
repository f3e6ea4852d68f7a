import { describe, expect, test } from 'vitest';
import { analyzeFiles } from '../../src/app/traces/analyze-files.js';
import { readTraces } from '../../src/sources/traces/read-traces.js';
import { scratchFile } from '../support/scratch.js';

const filesOf = (name: string) => [{ name, path: `test/fixtures/cases/traces/${name}` }];
const read = (content: unknown, options = {}) =>
  readTraces(
    [{ name: 't', path: scratchFile('t', typeof content === 'string' ? content : JSON.stringify(content, null, 1)) }],
    options,
  );
const fixesOf = ({ people: [{ fixes }] }) =>
  [...fixes.times].map(
    (time, i) => `${new Date(time).toISOString().slice(11, 16)} ${fixes.latitudes[i]} ${fixes.longitudes[i]}`,
  );

test.each([
  ['takeout-Records.json', '21:00Z'],
  ['timeline-android.json', '21:00Z'],
  ['geolife.plt', '21:00Z'],
  ['owntracks.rec', '21:00Z'],
  ['owntracks-api.json', '21:00Z'],
  ['utc-date-utc-time.csv', '21:00Z'],
  ['strava-export.zip', '21:00Z'],
  ['trip-id.csv', '21:00Z', { columns: { person: 'none' } }],
  ['zone-abbreviation.csv', '21:00+01:00'],
  ['dates-1904.xlsx', '21:00+01:00'],
  ['logger-west.csv', '21:00-07:00', {}, [-122.3, 47.66]],
])(
  '%s has 12 fixes from %s, and one home',
  async (name, start, options = {}, [longitude, latitude] = [9.1702, 45.4601]) => {
    const { people } = await readTraces(filesOf(name), options);
    expect(people.map(({ fixes }) => [fixes.times.length, fixes.times[0]])).toEqual([
      [12, Date.parse(`2024-03-11T${start}`)],
    ]);
    const { traces, report } = await analyzeFiles(filesOf(name), options);
    expect(traces[0].places).toMatchObject([
      { kind: 'home', longitude: expect.closeTo(longitude, 5), latitude: expect.closeTo(latitude, 5) },
    ]);
    expect(report.warnings).toEqual([]);
  },
);

test('the report names a file that was not read, and the flags that tell people apart', async () => {
  const reportOf = async (name: string, options = {}) => (await readTraces(filesOf(name), options)).report;
  expect((await reportOf('strava-export.zip')).notes).toEqual([expect.stringContaining('not read: "activities.csv"')]);
  expect((await reportOf('trip-id.csv')).notes).toEqual([expect.stringContaining('--person-column none')]);
  expect((await reportOf('two-people.csv')).warnings).toEqual([
    expect.stringMatching(/kilometres apart.*--person-column/),
  ]);
  expect((await reportOf('two-people.csv', { columns: { person: 'respondent' } })).warnings).toEqual([]);
});

describe("a visit and a walk in Google's Timeline", () => {
  const at = (clock: string) => `2024-03-11T${clock}:00.000+01:00`;
  const ms = (clock: string) => String(Date.parse(at(clock)));
  const [home, corner, shop] = [
    [-34.9, -56.1],
    [-34.91, -56.11],
    [-34.92, -56.12],
  ];
  const e7 = ([latitude, longitude]) => ({
    latitudeE7: Math.round(latitude * 1e7),
    longitudeE7: Math.round(longitude * 1e7),
  });
  const degrees = ([latitude, longitude]) => `${latitude}°, ${longitude}°`;
  const takeout = (suffix: string, time) => ({
    timelineObjects: [
      {
        placeVisit: {
          location: e7(home),
          duration: { [`startTimestamp${suffix}`]: time('10:00'), [`endTimestamp${suffix}`]: time('10:15') },
        },
      },
      {
        activitySegment: {
          startLocation: e7(home),
          endLocation: e7(shop),
          duration: { [`startTimestamp${suffix}`]: time('10:15'), [`endTimestamp${suffix}`]: time('10:45') },
          simplifiedRawPath: {
            points: [{ latE7: -349100000, lngE7: -561100000, [`timestamp${suffix}`]: time('10:30') }],
          },
        },
      },
    ],
  });
  const segments = (place, step) => [
    {
      startTime: at('10:00'),
      endTime: at('10:15'),
      visit: { hierarchyLevel: '0', topCandidate: { placeLocation: place(home) } },
    },
    { startTime: at('10:15'), endTime: at('10:45'), activity: { start: place(home), end: place(shop) } },
    { startTime: at('10:00'), endTime: at('12:00'), timelinePath: [step] },
  ];

  test.each([
    ['Takeout', takeout('', at)],
    ['Takeout before 2022', takeout('Ms', ms)],
    [
      'Android',
      {
        semanticSegments: segments((point) => ({ latLng: degrees(point) }), {
          point: degrees(corner),
          time: at('10:30'),
        }),
        rawSignals: [{ wifiScan: {} }],
      },
    ],
    [
      'an iPhone',
      segments((point) => `geo:${point}`, { point: `geo:${corner}`, durationMinutesOffsetFromStartTime: '30' }),
    ],
  ])('from %s', async (_, content) => {
    expect([...new Set(fixesOf(await read(content)))].sort()).toEqual([
      '09:00 -34.9 -56.1',
      '09:10 -34.9 -56.1',
      '09:15 -34.9 -56.1',
      '09:30 -34.91 -56.11',
      '09:45 -34.92 -56.12',
    ]);
  });
});

test.each([
  ['unknown names', 'Aika;Leveys;Pituus\n2024-03-11T21:00:00Z;60,1704;24,9522'],
  ['no header', '24.9522,60.1704,2024-03-11,23:00:00'],
  ['a pair in one cell', 'when,where\n1710190800,"60.1704, 24.9522"'],
  ['a zone by its letters', 'lat,lon,time\n60.1704,24.9522,2024-03-11 16:00 EST'],
  ['the year last', 'lat,lon,time\n60.1704,24.9522,Mon Mar 11 21:00:00 +0000 2024'],
  [
    'nested records in a wrapper',
    { export: { log: [{ at: 1710190800, coords: { latitude: 60.1704, longitude: 24.9522 } }] } },
  ],
])('a fix is found with %s', async (_, content) =>
  expect(fixesOf(await read(content))).toEqual(['21:00 60.1704 24.9522']),
);

test('past the limit of fixes a file is refused before any row is read', async () => {
  // The header would be refused too, if it were read.
  const rows = `lat,lat,ts\n${'45.46,9.19,1710190800\n'.repeat(200)}`;
  await expect(read(rows, { limits: { fixes: 100 } })).rejects.toThrow(
    't: there are more than 100 fixes. Split the input.',
  );
  await expect(read(rows.replace('lat,lat', 'lat,lon'), { limits: { fixes: 199 } })).rejects.toThrow(
    't line 201: there are more than 199',
  );
  expect((await read(rows.replace('lat,lat', 'lat,lon'), { limits: { fixes: 200 } })).report.used).toBe(200);
});
