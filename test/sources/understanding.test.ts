import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { parquetWriteBuffer } from 'hyparquet-writer';
import { describe, expect, test } from 'vitest';
import { inspectFiles } from '../../src/app/importing/inspect-files.js';
import { toCsv } from '../support/cities.js';
import { describeWith, program } from '../support/requirements.js';
import { scratchFile } from '../support/scratch.js';
import { importContent, shapefileOf, venuesOf, zipOf } from '../support/venue-files.js';

/** Words that no vocabulary of ours has: each digit of a number as a Georgian letter. */
const word = (number: number) =>
  [...`${1000 + number}`].map((digit) => String.fromCharCode(0x10d0 + Number(digit))).join('');
const fraction = (i: number, step: number) => (i * step) % 1;

/** In Milan. Districts are strips of the town, and kinds are strewn all over it. */
const TOWN = Array.from({ length: 400 }, (_, i) => {
  const [x, y] = [fraction(i, 0.7548776662), fraction(i, 0.569840291)];
  return {
    name: `${word(100 + i)} ${word(i % 7)}`,
    kind: word(20 + Math.floor(6 * fraction(i * i, 0.4142135623))),
    district: word(40 + Math.floor(6 * x)),
    street: `Via ${word(60 + (i % 30))} ${1 + (i % 90)}`,
    lat: Number((45.44 + 0.05 * y).toFixed(6)),
    lon: Number((9.14 + 0.1 * x).toFixed(6)),
  };
});
const EXPECTED = TOWN.map(({ name, kind, lon, lat }) => [name, kind, lon, lat].join()).sort();

const table = (row: (venue: (typeof TOWN)[0], i: number) => object) => toCsv(TOWN.map(row));
const read = async (content, options = {}) =>
  venuesOf(await importContent(content, options))
    .map(({ name, category, longitude, latitude }) => [name, category, longitude, latitude].join())
    .sort();
const inspect = (content, options = {}) =>
  inspectFiles([{ name: 'venues', path: scratchFile('upload', content) }], options);
const columnsOf = async (content, options = {}) =>
  Object.fromEntries(
    (await inspect(content, options)).tables[0].uses.flatMap(({ role, column }) => (column ? [[role, column]] : [])),
  );
const categoriesOf = async (cells: unknown[], options = {}) =>
  venuesOf(
    await importContent(
      JSON.stringify(cells.map((category, i) => ({ id: 100 + i, lat: 45.4, lon: 9.1 + i / 1000, category }))),
      options,
    ),
  ).map(({ category }) => category);

function pointWkb(x: number, y: number) {
  const bytes = Buffer.alloc(21);
  bytes.writeUInt32BE(1, 1);
  bytes.writeDoubleBE(x, 5);
  bytes.writeDoubleBE(y, 13);
  return bytes;
}

describe('values alone say what a column holds', () => {
  const STRANGE = table(({ name, kind, district, street, lat, lon }, i) => ({
    ა: i,
    ბ: district,
    გ: street,
    დ: name,
    ე: kind,
    ვ: (i / 7).toFixed(2),
    ზ: lon,
    თ: lat,
  }));

  test('an address is told from a name without a known word for street', async () => {
    const csv = table(({ name, street, lat, lon }) => ({ ა: street.replace('Via', 'ქუჩა'), ბ: name, lat, lon }));
    expect(await columnsOf(csv)).toMatchObject({ address: 'ა', name: 'ბ' });
  });

  test('under names in an unknown language', async () => {
    expect(await columnsOf(STRANGE)).toEqual({
      neighbourhood: 'ბ',
      address: 'გ',
      name: 'დ',
      category: 'ე',
      longitude: 'ზ',
      latitude: 'თ',
    });
    const { dataset, report } = await importContent(STRANGE);
    expect([dataset.venues.addresses![3], dataset.venues.neighbourhoods![3]]).toEqual([
      TOWN[3].street,
      TOWN[3].district,
    ]);
    expect(report.notes).toEqual([
      expect.stringMatching(/longitude was taken to come first.*near Milan/),
      expect.stringContaining('chosen by their values: category "ე", name "დ"'),
    ]);
  });

  test('without a header, where a number names a column', async () => {
    const bare = STRANGE.slice(STRANGE.indexOf('\n') + 1);
    expect(await read(bare)).toEqual(EXPECTED);
    expect(await columnsOf(bare, { columns: { name: '3', category: 'none', latitude: '7' } })).toMatchObject({
      name: 'column 3',
      latitude: 'column 7',
      longitude: 'column 8',
    });
    expect(await columnsOf(bare, { columns: { category: 'none' } })).not.toHaveProperty('category');
  });

  test('the names of areas are no categories', async () => {
    expect(
      await columnsOf(table(({ name, district, lat, lon }) => ({ name, ბ: district, lat, lon }))),
    ).not.toHaveProperty('category');
  });

  test.each(
    Object.entries({
      'latitude first': ({ lat, lon }) => `${lat}, ${lon}`,
      'longitude first': ({ lat, lon }) => `${lon} ${lat}`,
      'decimal commas': ({ lat, lon }) => `${lat}; ${lon}`.replaceAll('.', ','),
      hemispheres: ({ lat, lon }) => `${lon}°E ${lat}°N`,
      'a list': ({ lat, lon }) => `[${lon}, ${lat}]`,
      'an address before it': ({ street, lat, lon }) => `${street}\nMilano\n(${lat}, ${lon})`,
      WKT: ({ lat, lon }) => `Point(${lon} ${lat})`,
      'big-endian WKB': ({ lat, lon }) => `\\x${pointWkb(lon, lat).toString('hex')}`,
      'a record as Python prints it': ({ lat, lon }) =>
        `{'latitude': '${lat}', 'longitude': '${lon}', 'checked': False}`,
    }),
  )('a position in one cell, with %s', async (_, cell) => {
    expect(await read(table((venue) => ({ ა: venue.name, ბ: venue.kind, გ: cell(venue) })))).toEqual(EXPECTED);
  });

  test('a geometry may name its own coordinate system', async () => {
    // 10° east and 45° north, by the formula of Web Mercator.
    const [x, y] = [(6378137 * Math.PI) / 18, 6378137 * Math.log(Math.tan((3 * Math.PI) / 8))];
    expect(await read(`name,geom\nA,SRID=3857;POINT(${x} ${y})\n`)).toEqual(['A,Uncategorized,10,45']);
  });

  test("the venue's own position goes before that of its district, and degrees before metres", async () => {
    const others = { Latitude: 45.46, Longitude: 9.19, 'X Coordinate': 514_000.5, 'Y Coordinate': 5_034_000.5 };
    expect(
      await read(table(({ name, kind, lat, lon }) => ({ name, kind, ...others, gps_lat: lat, gps_lng: lon }))),
    ).toEqual(EXPECTED);
  });

  test('a column for each category', async () => {
    const kinds = [...new Set(TOWN.map(({ kind }) => kind))];
    const marks = (own: string) =>
      Object.fromEntries(kinds.map((kind) => [`is_${kind}`, kind === own ? 'True' : 'False']));
    expect(
      await read(table(({ name, kind, lat, lon }, i) => ({ name, lat, lon, wifi: i % 2, ...marks(kind) }))),
    ).toEqual(EXPECTED);
  });

  test('the coarser of two levels is the category', async () => {
    const csv = table(({ name, kind, lat, lon }, i) => ({ name, lat, lon, ა: `${kind} ${word(i % 3)}`, ბ: kind }));
    expect(await columnsOf(csv)).toMatchObject({ category: 'ბ', subcategory: 'ა' });
  });
});

describe('records are found in JSON', () => {
  const rows = TOWN.map(({ name, kind, lat, lon }) => [name, kind, lat, lon]);
  const header = ['name', 'kind', 'lat', 'lon'];
  const nested = TOWN.map(({ name, kind, lat, lon }) => ({
    info: { title: name, kinds: { main: kind } },
    at: { lat, lng: lon },
  }));

  test.each(
    Object.entries({
      'inside a wrapper': {
        status: 'ok',
        facets: [{ name: 'a' }],
        centre: { lat: 1.5, lng: 2.5 },
        body: { stores: nested },
      },
      'under their ids': Object.fromEntries(nested.map((record, i) => [`s${i}`, { ...record, open: true }])),
      'as lists under a header': [header, ...rows],
      "as Socrata's lists": { meta: { view: { columns: header.map((name) => ({ name })) } }, data: rows },
      "as pandas's columns": Object.fromEntries(header.map((name, at) => [name, { ...rows.map((row) => row[at]) }])),
    }),
  )('%s', async (_, content) => expect(await read(JSON.stringify(content))).toEqual(EXPECTED));

  test('one to a line, although each lists other places', async () => {
    const lines = nested.map(({ info, at }) =>
      JSON.stringify({ ...info, at, similar: [{ title: 'No', lat: 1.234, lng: 5.678 }] }),
    );
    expect(await read(lines.join('\n'))).toEqual(EXPECTED);
  });

  test('by a dotted path, also in a cell of a table', async () => {
    const options = {
      columns: { category: 'info.kinds.main', name: 'info.title', latitude: 'at.lat', longitude: 'at.lng' },
    };
    const decoys = { name: 'No', category: 'No', lat: 1.5, lon: 2.5 };
    expect(await read(JSON.stringify(nested.map((record) => ({ ...decoys, ...record }))), options)).toEqual(EXPECTED);
    expect(
      await read(
        toCsv(nested.map(({ info, at }) => ({ ...decoys, info: JSON.stringify(info), at: JSON.stringify(at) }))),
        options,
      ),
    ).toEqual(EXPECTED);
  });

  test('with a member that only rows past the sample have', async () => {
    const bare = Array.from({ length: 10_000 }, (_, i) => ({ lat: 45.4 + i / 1e6, lon: 9.1 }));
    const imported = await importContent(
      JSON.stringify([...bare, { lat: 45.405, lon: 9.1, name: 'Late', sort: 'Bar' }]),
      { columns: { category: 'sort' } },
    );
    expect(venuesOf(imported).find(({ name }) => name === 'Late')).toMatchObject({ category: 'Bar' });
  });
});

describe('one venue counts once', () => {
  const twice = (key: string, id: (i: number) => unknown, more = {}) =>
    toCsv(
      [...TOWN, ...TOWN.slice(0, 100)].map(({ name, kind, lat, lon }, i) => ({
        [key]: id(i),
        name,
        kind,
        lat,
        lon,
        ...more,
      })),
    );
  const used = async (content, options = {}) => (await importContent(content, options)).report.used;

  test.each([
    ['an id that counts the rows', twice('id', (i) => i + 1), 400],
    ['an id of each inspection', twice('id', (i) => `x${(i * 7919) % 10_007}`), 400],
    ["a venue's id that repeats", twice('store_id', (i) => i % 400), 400],
    ["a venue's id that tells them apart", twice('store_id', (i) => i), 500],
    ['a licence that many lack', twice('License #', (i) => (i % 10 === 0 ? 0 : i % 400)), 400],
    ['no names', twice('id', () => 'NA', { name: '' }), 500],
  ])('with %s', async (_, csv, count) => {
    expect(await used(csv)).toBe(count);
    expect(await used(csv, { keepDuplicates: true })).toBe(500);
  });

  test('one name at one position in two categories is two venues', async () => {
    expect(await used('name,category,lat,lon\nA,Bar,45.1,9.1\nA,Hotel,45.1,9.1\nA,bar,45.1,9.1\n')).toBe(2);
  });

  test("a geocoder's fallback gets a warning", async () => {
    const warnings = async (every: number) =>
      (
        await importContent(
          table(({ name, lat, lon }, i) => (i % every === 1 ? { name, lat: 45.46, lon: 9.19 } : { name, lat, lon })),
        )
      ).report.warnings;
    expect(await warnings(10)).toEqual([
      expect.stringContaining('40 venues share one position (latitude 45.46, longitude 9.19)'),
    ]);
    expect(await warnings(50)).toEqual([]);
  });
});

test.each([
  ['status', 'Open', 'Closed', 300],
  ['business_status', 'CLOSED_TEMPORARILY', 'CLOSED_PERMANENTLY', 300],
  ['is_closed', 'false', 'true', 300],
  ['Active', 'Y', 'N', 300],
  ['date_closed', '', '2021-03-01', 300],
  ['ვ', 'Abierto', 'Cerrado', 300],
  ['open_now', 'true', 'false', 400],
  ['Monday', 'open', 'closed', 400],
  ['closed', '22:00', '23:00', 400],
])('a column %s with "%s" and "%s" leaves %d of 400', async (column, usual, rare, count) => {
  const csv = table(({ name, lat, lon }, i) => ({ name, lat, lon, [column]: i % 4 === 0 ? rare : usual }));
  expect((await importContent(csv)).report.used).toBe(count);
  expect((await importContent(csv, { columns: { closed: 'none' } })).report.used).toBe(400);
});

describe('categories', () => {
  test.each([(list) => list, (list) => list.join(';'), (list) => list.join(', '), (list) => `['${list.join("' '")}']`])(
    'a list gives one category, whatever its order (%#)',
    async (write) => {
      const lists = [['Tapas', 'Bars'], ['Bars', 'Tapas'], ['Cider', 'Bars'], ['Bars', 'Cider'], ['Shoes']];
      expect(await categoriesOf(lists.map(write))).toEqual(['Bars', 'Bars', 'Bars', 'Bars', 'Shoes']);
    },
  );

  test('a name may have commas of its own', async () => {
    const names = ['Beer, Wine, and Liquor Stores', 'Museums, Historical Sites, and Similar Institutions', 'Florists'];
    expect(await categoriesOf(names)).toEqual(names);
  });

  test('rolled up, no church is Food, and unknown names are told', async () => {
    const names = ['Place of Worship', 'Sacred Place', 'Pizza Place', 'Bars', 'hairdresser'];
    expect(await categoriesOf(names, { rollUp: true })).toEqual([
      'Professional & Other Places > Worship',
      'Uncategorized',
      'Food > Restaurant',
      'Nightlife Spot > Bar',
      'Shop & Service > Beauty',
    ]);
    const { report } = await importContent('lat,lon,category\n45,9,Zzz\n45,9,Pub\n', { rollUp: true });
    expect(report.notes).toEqual([expect.stringContaining('became Uncategorized: 1, such as "Zzz"')]);
  });
});

describe('sources', () => {
  const summary = async (content, options = {}) => {
    const { sources, report, categories } = await inspect(content, options);
    return [sources.map(({ name }) => name).join(), report.used, categories.map(({ name }) => name).join()];
  };

  test("a private table with a tag's name and values is not credited", async () => {
    expect(await summary('name,shop,lat,lon\nA,bakery,45.1,9.1\nB,bakery,45.101,9.1\n')).toEqual(['', 2, 'Food']);
    expect(await summary('id,name,amenity,lat,lon\na1,A,bar,45.1,9.1\n')).toEqual(['', 1, 'Nightlife Spot']);
    expect(await summary('name,taxonomy,basic_category,lat,lon\nA,X,Drinks,45.1,9.1\n')).toEqual(['', 1, 'Drinks']);
    expect(await summary(JSON.stringify([{ venue: { name: 'A', type: 'Hall', lat: 45.1, lon: 9.1 } }]))).toEqual([
      '',
      1,
      'Hall',
    ]);
  });

  test('Overture after a query: confidence 0 is left out, and a floor can be set', async () => {
    const csv = toCsv(
      [0, 0.4, 0.9].map((confidence, i) => ({
        id: `08f2${String(i).padStart(28, 'a')}`,
        name: `P${i}`,
        category: 'pizza_restaurant',
        confidence,
        geometry: 'POINT (9.1 45.1)',
      })),
    );
    expect(await summary(csv)).toEqual(['Overture Maps', 2, 'Food']);
    expect(await summary(csv, { minConfidence: 0.5 })).toEqual(['Overture Maps', 1, 'Food']);
    expect(await summary(csv, { columns: { category: 'category' } })).toEqual(['Overture Maps', 2, 'pizza_restaurant']);
    await expect(inspect(csv, { minConfidence: 50 })).rejects.toThrow('from 0 to 1');
  });

  test('Foursquare: places that are flagged as closed, duplicate or not existing are left out', async () => {
    const flags = ['', '[closed]', "['privatevenue', 'duplicate']", '["doesnt_exist"]', '[privatevenue]'];
    const csv = toCsv(
      flags.map((unresolved_flags, i) => ({ fsq_place_id: i, latitude: 45.1, longitude: 9.1, unresolved_flags })),
    );
    expect(venuesOf(await importContent(csv)).map(({ id }) => id)).toEqual(['0', '4']);
  });
});

describe('formats', () => {
  test("GeoParquet's primary column, of native points", async () => {
    const geo = {
      version: '1.1.0',
      primary_column: 'spot',
      columns: { spot: { encoding: 'point' }, geometry: { encoding: 'WKB' } },
    };
    const [required, text] = [{ repetition_type: 'REQUIRED' }, { type: 'BYTE_ARRAY', converted_type: 'UTF8' }];
    const bytes = parquetWriteBuffer({
      kvMetadata: [{ key: 'geo', value: JSON.stringify(geo) }],
      schema: [
        { name: 'root', num_children: 4 },
        { name: 'name', ...text, ...required },
        { name: 'kind', ...text, ...required },
        { name: 'geometry', type: 'BYTE_ARRAY', ...required },
        { name: 'spot', num_children: 2, ...required },
        { name: 'x', type: 'DOUBLE', ...required },
        { name: 'y', type: 'DOUBLE', ...required },
      ],
      columnData: [
        { name: 'name', data: TOWN.map(({ name }) => name) },
        { name: 'kind', data: TOWN.map(({ kind }) => kind) },
        { name: 'geometry', data: TOWN.map(({ lon, lat }) => new Uint8Array(pointWkb(lon + 1, lat))) },
        { name: 'spot', data: TOWN.map(({ lon, lat }) => ({ x: lon, y: lat })) },
      ],
    });
    expect(await read(new Uint8Array(bytes))).toEqual(EXPECTED);
  });

  test("a .dbf's own code page is followed where there is no .cpg", async () => {
    // Кафе in code page 866.
    const { shp, dbf } = shapefileOf([{ longitude: 9, latitude: 45, name: '\x8a\xa0\xe4\xa5' }], 'latin1');
    dbf[29] = 0x26;
    expect(await read({ 'v.shp': shp, 'v.dbf': dbf })).toEqual(['Кафе,Uncategorized,9,45']);
  });

  test.each([
    ['latin-1', 'e9', 'é'],
    ['utf_8_sig', 'c3a9', 'é'],
    ['cp850', '82', 'é'],
    ['mac_roman', '8e', 'é'],
    ['iso8859_2', 'b3', 'ł'],
    ['cp932', '8740', '①'],
    ['euc_jp', 'a4a2', 'あ'],
  ])("Python's name %s", async (encoding, hex, name) => {
    expect(
      await read(Buffer.concat([Buffer.from('lat,lon,name\n45,9,'), Buffer.from(hex, 'hex')]), { encoding }),
    ).toEqual([`${name},Uncategorized,9,45`]);
  });

  test("KML's folders are categories, and a zip's other files are passed over", async () => {
    const folder = (kind: string) =>
      `<Folder><name>${kind}</name>${TOWN.filter((venue) => venue.kind === kind)
        .map(
          ({ name, lon, lat }) =>
            `<Placemark><name><![CDATA[${name}]]></name><styleUrl>#a</styleUrl><Point><coordinates>\n ${lon},${lat},0\n</coordinates></Point></Placemark>`,
        )
        .join('')}</Folder>`;
    const kml = `<kml><Document><name>Map</name>${[...new Set(TOWN.map(({ kind }) => kind))].map(folder).join('')}</Document></kml>`;
    const zip = zipOf({
      'datapackage.json': '{"name": "x", "resources": [{"path": "a"}]}',
      'prices.csv': 'item,price\nTea,2.50\n',
      'doc.kml': kml,
    });
    expect(await read(zip)).toEqual(EXPECTED);
    const { report } = await importContent(zip);
    expect(report).toMatchObject({ read: 400, understood: [expect.stringContaining('doc.kml as KML')] });
    expect(report.notes).toContain('venues: not read: "datapackage.json", "prices.csv".');
  });

  test.each([
    ['plain.gpkg', 'GeoPackage'],
    ['plain.fgb', 'FlatGeobuf file'],
  ])('%s cut short is refused', async (name, format) => {
    const whole = readFileSync(`test/fixtures/cases/venues/${name}`);
    await expect(importContent(whole.subarray(0, Math.floor(0.8 * whole.length)))).rejects.toThrow(
      `the ${format} is damaged or cut short`,
    );
  });

  const bzip2 = program('bzip2');
  describeWith(bzip2, 'bzip2', () => {
    const pack = (input: string) => execFileSync(bzip2.path, { input });
    const csv = table(({ name, kind, lat, lon }) => ({ name, kind, lat, lon }));

    test('of several streams', async () =>
      expect(await read(Buffer.concat([pack(csv.slice(0, 999)), pack(csv.slice(999))]))).toEqual(EXPECTED));

    test('cut short or too large is refused', async () => {
      await expect(importContent(pack(csv).subarray(0, -20))).rejects.toThrow('the bzip2 data is damaged or cut short');
      await expect(importContent(pack(csv), { limits: { unpackedBytes: 100 } })).rejects.toThrow(
        'unpacks to more than the limit',
      );
    });
  });
});
