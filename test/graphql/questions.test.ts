import { booleanIntersects, booleanPointInPolygon, distance, pointToLineDistance, polygonToLine } from '@turf/turf';
import pg from 'pg';
import { beforeAll, describe, expect, test, vi } from 'vitest';
import { town } from '../support/cities.js';
import { onBothDatabases } from '../support/databases.js';
import { postGraphql, useSite } from '../support/site.js';
import { twoLevelTown } from '../support/two-level-town.js';

const venues = twoLevelTown({ background: 900 });
const islands = town({ west: 179.95, south: -17, background: 300 });
const centre = { longitude: 9.05, latitude: 45.05 };
const METRES = { units: 'meters' } as const;
const xy = ({ longitude, latitude }) => [longitude, latitude];
const metres = (a, b) => distance(xy(a), xy(b), METRES);
const within = (radius, point, all = venues) => all.filter((venue) => metres(venue, point) <= radius);
const nameAt = (venue, level) => (level === 2 && venue.subcategory) || venue.category;
const ids = (nodes) => nodes.map(({ id }) => id).sort();
const TRIANGLE = {
  type: 'Polygon',
  coordinates: [
    [
      [9.01, 45.01],
      [9.07, 45.01],
      [9.04, 45.06],
      [9.01, 45.01],
    ],
  ],
};
const ROUTE = {
  type: 'LineString',
  coordinates: [
    [9, 45.02],
    [9.05, 45.05],
    [9.06, 45.1],
  ],
};

onBothDatabases('the questions of apps', (env) => {
  const site = useSite(env, { worker: false });
  let coarse, fine;
  beforeAll(async () => {
    fine = (await site.store('San José', venues, { level: 2, keepCurrent: true })).summary;
    coarse = (await site.store('San José', venues)).summary;
    await site.store('fiji', islands);
  });
  const answer = async (query, variables?) => (await postGraphql(site.url, query, variables)).json();
  const list = async (name, fields, filter) =>
    (
      await site.query(
        `query ($filter: Filter) { list: ${name}(filter: $filter, first: 1000) { nodes { ${fields} } } }`,
        { filter },
      )
    ).list.nodes;
  const profile = async (filter, fields) =>
    (await site.query(`query ($filter: Filter!) { profile(filter: $filter) { ${fields} } }`, { filter })).profile;

  /** The number of statements of a query whose catalogue is already loaded. */
  async function statementsOf(query, variables) {
    await site.query(query, variables);
    const spy = vi.spyOn(pg.Client.prototype, 'query');
    await site.query(`${query} # again`, variables);
    const count = spy.mock.calls.filter(([statement]) => !/^set /.test(statement.text ?? statement)).length;
    spy.mockRestore();
    return count;
  }

  describe('profile', () => {
    const circle = { near: { point: centre, radius: 1500 } };

    test.each([1, 2])('counts, shares and lifts at level %i are those of the venues', async (level) => {
      const here = within(1500, centre);
      const count = (among, name) => among.filter((venue) => nameAt(venue, level) === name).length;
      const { venueCount, mix } = await profile(
        circle,
        `venueCount mix(level: ${level}) { count share regionShare lift category { name } }`,
      );
      expect(venueCount).toBe(here.length);
      expect(mix.map(({ category }) => category.name).sort()).toEqual(
        [...new Set(here.map((venue) => nameAt(venue, level)))].sort(),
      );
      expect(mix.map((entry) => entry.count)).toEqual(mix.map((entry) => entry.count).sort((a, b) => b - a));
      for (const { category, ...figures } of mix) {
        const [share, regionShare] = [
          count(here, category.name) / here.length,
          count(venues, category.name) / venues.length,
        ];
        expect(figures).toEqual({
          count: count(here, category.name),
          share: expect.closeTo(share, 9),
          regionShare: expect.closeTo(regionShare, 9),
          lift: expect.closeTo(share / regionShare, 9),
        });
      }
    });

    test('over two regions, all venues together have a lift of 1', async () => {
      const { venueCount, mix } = await profile({}, 'venueCount mix { lift }');
      expect(venueCount).toBe(venues.length + islands.length);
      expect(mix).toEqual(Array(4).fill({ lift: expect.closeTo(1, 9) }));
    });

    test.each([1, 2])('gives the nearest venue of each category at level %i', async (level) => {
      const byDistance = within(1500, centre).sort((a, b) => metres(a, centre) - metres(b, centre));
      const firsts = byDistance.filter(
        (venue) => venue === byDistance.find((other) => nameAt(other, level) === nameAt(venue, level)),
      );
      expect(
        (await profile(circle, `nearest(level: ${level}) { distance category { name } venue { id } }`)).nearest,
      ).toEqual(
        firsts.map((venue) => ({
          distance: expect.closeTo(metres(venue, centre), 1),
          category: { name: nameAt(venue, level) },
          venue: { id: venue.id },
        })),
      );
    });

    test('a polygon has its venues, the districts that it meets, and a middle to measure from', async () => {
      const found = await profile(
        { intersects: TRIANGLE, categories: ['food'] },
        'venueCount districts { nodes { id } } nearest { distance }',
      );
      const food = venues.filter((venue) => venue.category === 'Food' && booleanPointInPolygon(xy(venue), TRIANGLE));
      const met = coarse.clusters.filter(({ outline }) => booleanIntersects(outline, TRIANGLE));
      expect(met.length).toBeGreaterThan(1);
      expect(found.venueCount).toBe(food.length);
      expect(ids(found.districts.nodes)).toEqual(met.map(({ number }) => `${coarse.id}-${number}`).sort());
      const least = Math.min(...food.map((venue) => metres(venue, { longitude: 9.04, latitude: 45.035 })));
      expect(found.nearest).toEqual([{ distance: expect.closeTo(least, 1) }]);
    });

    test('the open sea has nothing, and is like nothing', async () => {
      const sea = { near: { point: { longitude: -30, latitude: 30 }, radius: 500 } };
      expect(
        await profile(
          sea,
          'venueCount mix { count } nearest { distance } similar { similarity } districts { totalCount }',
        ),
      ).toEqual({
        venueCount: 0,
        mix: [],
        nearest: [],
        similar: [],
        districts: { totalCount: 0 },
      });
    });

    test('a street of bars is most like the nightlife districts of another town', async () => {
      const bars = { near: { point: { longitude: 9.05, latitude: 45.0167 }, radius: 400 } };
      const { similar } = await profile(
        bars,
        'similar(region: "Fiji", first: 2) { similarity cluster { label region { slug } } }',
      );
      expect(similar.map(({ cluster }) => cluster)).toEqual(
        Array(2).fill({ label: 'Nightlife Spot', region: { slug: 'fiji' } }),
      );
      expect(similar[1].similarity).toBeGreaterThan(0.8);
    });

    test('takes one statement for its counts at both levels, besides that for the revision', async () => {
      const query =
        'query ($filter: Filter!) { profile(filter: $filter) { venueCount mix { lift } fine: mix(level: 2) { category { name } } } }';
      expect(await statementsOf(query, { filter: circle })).toBe(2);
    });
  });

  describe('atMany', () => {
    const points = [...venues.slice(-360), ...islands, ...venues]
      .slice(0, 1000)
      .map(({ longitude, latitude }) => ({ longitude, latitude }));
    const QUERY = `query ($points: [PointInput!]!) { atMany(points: $points) { point { longitude latitude } name
      cell { shape } venues(first: 1) { nodes { longitude latitude distance } }
      profile(radius: 300) { venueCount districts(first: 1) { totalCount } nearest { distance } } } }`;

    test('answers 1,000 points in order, on both sides of the antimeridian', async () => {
      const { atMany } = await site.query(
        'query ($points: [PointInput!]!) { atMany(points: $points) { point { longitude latitude } name clusters { id } } }',
        { points },
      );
      const clusters = await list('clusters', 'id name lift outline', {});
      const expected = points.map((point) => {
        const turned = [(point.longitude + 360) % 360, point.latitude];
        const here = clusters
          .filter(({ outline }) => [xy(point), turned].some((each) => booleanPointInPolygon(each, outline)))
          .sort((a, b) => b.lift - a.lift);
        return { point, name: here[0]?.name ?? null, clusters: here.map(({ id }) => ({ id })) };
      });
      expect(expected.filter(({ name, point }) => name && point.longitude < 0).length).toBeGreaterThan(5);
      expect(atMany).toEqual(expected);
    });

    test('each point has its own cell, venues and profile, also one that is given twice', async () => {
      const some = [...points.filter((_, i) => i % 25 === 0), points[0]];
      const { atMany } = await site.query(QUERY, { points: some });
      atMany.forEach(({ point, cell, venues: nearest, profile }, i) => {
        expect(point).toEqual(some[i]);
        expect(
          [0, 360].some((turn) => booleanPointInPolygon([point.longitude + turn, point.latitude], cell.shape)),
        ).toBe(true);
        expect(nearest.nodes).toEqual([{ ...point, distance: 0 }]);
        expect(profile.venueCount).toBe(within(300, point, [...venues, ...islands]).length);
        expect(profile.nearest[0].distance).toBe(0);
      });
    });

    test('takes as many statements for 60 points as for 2', async () => {
      expect(await statementsOf(QUERY, { points: points.slice(0, 60) })).toBe(
        await statementsOf(QUERY, { points: points.slice(0, 2) }),
      );
    });

    test('takes no points, and refuses too many', async () => {
      const query = 'query ($points: [PointInput!]!) { atMany(points: $points) { name } }';
      expect(await site.query(query, { points: [] })).toEqual({ atMany: [] });
      expect(await site.error(query, { points: [...points, centre] })).toEqual({
        code: 'LIMIT_EXCEEDED',
        message: 'A request takes 1000 points at most, not 1001. Send the rest in another.',
      });
    });
  });

  describe('filters', () => {
    test('`name` keeps what has a word that starts so', async () => {
      const expected = venues.filter(({ name }) => name.startsWith('Venue 12'));
      expect(ids(await list('venues', 'id', { region: 'san-jose', name: '12 VÉN' }))).toEqual(ids(expected));
      const named = coarse.clusters.filter(({ name }) => /\bnightl/i.test(name));
      expect(named.length).toBeGreaterThan(0);
      expect(await list('clusters', 'name', { region: 'san-jose', name: 'NIGHTL' })).toEqual(
        named.map(({ name }) => ({ name })),
      );
      expect(await list('venues', 'id', { name: '%' })).toEqual([]);
    });

    test.each(['lift', 'venueCount', 'area', 'significance'])(
      'a range of %s includes both its ends',
      async (figure) => {
        const all = (await list('clusters', `id value: ${figure}`, {})).sort((a, b) => a.value - b.value);
        const [min, max] = [all[3].value, all.at(-4).value];
        const expected = all.filter(({ value }) => value >= min && value <= max);
        expect(expected.length).toBeLessThan(all.length);
        expect(ids(await list('clusters', 'id', { [figure]: { min, max } }))).toEqual(ids(expected));
      },
    );

    test('`near` a route gives what lies along it, nearest first', async () => {
      const fromRoute = (venue) => pointToLineDistance(xy(venue), ROUTE, METRES);
      const found = await list('venues', 'id longitude latitude distance', { near: { geometry: ROUTE, radius: 250 } });
      // Turf goes by great circles, which stray from a line on the map by a metre or so.
      expect(ids(found)).toEqual(expect.arrayContaining(ids(venues.filter((venue) => fromRoute(venue) < 248))));
      for (const venue of found) expect(Math.abs(venue.distance - fromRoute(venue))).toBeLessThan(2);
      expect(found.at(-1).distance).toBeLessThanOrEqual(250);
      expect(found).toEqual(found.toSorted((a, b) => a.distance - b.distance));
    });

    test('`near` an area is 0 inside it, and measures to its edge outside', async () => {
      const found = await list('venues', 'longitude latitude distance', { near: { geometry: TRIANGLE, radius: 200 } });
      const isInside = (venue) => booleanPointInPolygon(xy(venue), TRIANGLE);
      expect(found.filter((venue) => venue.distance === 0)).toHaveLength(venues.filter(isInside).length);
      const outside = found.filter((venue) => !isInside(venue));
      expect(outside.length).toBeGreaterThan(10);
      for (const venue of outside)
        expect(Math.abs(venue.distance - pointToLineDistance(xy(venue), polygonToLine(TRIANGLE), METRES))).toBeLessThan(
          2,
        );
    });

    test.each([
      [
        'across the antimeridian',
        [
          [179.9, -16.95],
          [180.1, -16.95],
        ],
      ],
      [
        'that follows a parallel for 280°',
        [
          [-60, -16.95],
          [220, -16.95],
        ],
      ],
    ])('`near` a line %s', async (_, coordinates) => {
      const found = await list('venues', 'id', {
        region: 'fiji',
        near: { geometry: { type: 'LineString', coordinates }, radius: 1000 },
      });
      const fromLine = (venue) => metres(venue, { ...venue, latitude: -16.95 });
      expect(ids(found)).toEqual(ids(islands.filter((venue) => fromLine(venue) <= 1000)));
    });

    test.each([
      ['venues(filter: { lift: { min: 2 } })', '`lift` cannot filter venues, which have none.'],
      ['cells(filter: { name: "a" })', '`name` cannot filter cells, which have none.'],
      ['clusters(filter: { area: { min: 2, max: 1 } })', 'The range of `area` is backwards: 2 is more than 1.'],
      ['venues(filter: { near: { radius: 5 } })', '`near` needs either `point` or `geometry`.'],
    ])('%s is refused', async (field, message) => {
      expect(await site.error(`{ ${field} { totalCount } }`)).toEqual({ code: 'BAD_INPUT', message });
    });
  });

  describe('slips', () => {
    const count = (name, filter) =>
      answer(`query ($filter: Filter) { list: ${name}(filter: $filter) { totalCount } }`, { filter });
    const only = (totalCount) => ({ data: { list: { totalCount } } });

    test('names and any case do for slugs', async () => {
      const expected = venues.filter((venue) => venue.category === 'Shop & Service' || venue.subcategory === 'Café');
      expect(await count('venues', { region: 'SAN JOSÉ', categories: ['shop & service', 'Cafe'] })).toEqual(
        only(expected.length),
      );
      expect(await site.query('{ region(slug: "San José") { slug } }')).toEqual({ region: { slug: 'san-jose' } });
    });

    test('a parent matches its children in a level-2 summary, by any way in', async () => {
      const shops = fine.clusters.filter(({ label }) => /Bakery|Florist/.test(label));
      expect(shops.length).toBeGreaterThan(0);
      expect(await count('clusters', { summary: fine.id, categories: ['Shop & Service'] })).toEqual(only(shops.length));
      const { summary } = await site.query(
        `{ summary(id: "${fine.id}") { clusters(filter: { categories: ["shop-service"] }) { totalCount } } }`,
      );
      expect(summary.clusters.totalCount).toBe(shops.length);
      const cells = await list('cells', 'mix { category { name } }', { summary: fine.id });
      const has = (cell, pattern) => cell.mix.some(({ category }) => pattern.test(category.name));
      expect(await count('cells', { summary: fine.id, categories: ['food', 'shop-service'], match: 'ALL' })).toEqual(
        only(cells.filter((cell) => has(cell, /Food|Café|Pizzeria/) && has(cell, /Bakery|Florist/)).length),
      );
    });

    test.each([
      [{ categories: ['fod'] }, 'UNKNOWN_CATEGORY', 'fod', 'food'],
      [{ categories: ['Nightlife'] }, 'UNKNOWN_CATEGORY', 'Nightlife', 'nightlife-spot'],
      [{ region: 'figi', categories: ['food'] }, 'UNKNOWN_REGION', 'figi', 'fiji'],
      [{ categories: ['Pizzeria'] }, 'CATEGORY_TOO_FINE', 'Pizzeria', 'food'],
      [{ summary: 'nothing' }, 'UNKNOWN_SUMMARY', 'nothing', undefined],
    ])('%j gives nothing, and says why', async (filter, code, value, nearest) => {
      const first = await count('clusters', filter);
      expect(first).toMatchObject({
        ...only(0),
        extensions: { warnings: [{ code, value, message: expect.stringContaining(`"${value}"`) }] },
      });
      expect(first.extensions.warnings[0].suggestions[0]).toBe(nearest);
      expect(await count('clusters', filter), 'from the cache').toEqual(first);
    });

    test('every argument that names a region warns, and once', async () => {
      for (const field of [
        'at(point: { longitude: 9, latitude: 45 }, region: "x") { name venues { totalCount } }',
        'search(text: "v", region: "x") { name }',
        'categories(region: "x") { name }',
        'venue(region: "x", id: "v1") { name }',
      ])
        expect((await answer(`{ ${field} }`)).extensions.warnings).toMatchObject([
          { code: 'UNKNOWN_REGION', value: 'x' },
        ]);
    });
  });

  describe('a detail page', () => {
    test('finds a venue by region and id, and again by its IRI', async () => {
      const { here, there, none } = await site.query(`{ here: venue(region: "san-jose", id: "v7") { iri longitude }
        there: venue(region: "fiji", id: "v7") { longitude } none: venue(region: "fiji", id: "v0") { id } }`);
      expect([here.longitude, there.longitude, none]).toEqual([venues[6].longitude, islands[6].longitude, null]);
      expect((await site.query(`{ venue(iri: "${here.iri}") { iri longitude } }`)).venue).toEqual(here);
      expect(await site.error('{ venue(id: "v7") { id } }')).toEqual({
        code: 'BAD_INPUT',
        message: 'Give either `iri`, or `region` and `id`.',
      });
    });

    test('`node` gives back everything by its id, and no two things share one', async () => {
      const node = '{ __typename nodeId }';
      const page = `(first: 2) { nodes ${node} }`;
      const { regions } = await site.query(
        `{ regions { nodes { __typename nodeId summary ${node} categories ${node} clusters ${page} cells ${page} venues ${page} } } }`,
      );
      const all = regions.nodes.flatMap(({ summary, categories, clusters, cells, venues, ...region }) => [
        region,
        summary,
        ...categories,
        ...clusters.nodes,
        ...cells.nodes,
        ...venues.nodes,
      ]);
      const ids = all.map(({ nodeId }) => nodeId);
      expect(new Set(ids).size).toBe(24);
      const wrong = ['', 'Venue:1', 'Point:1', 'constructor:x', 'Region:\0', 'Category:x'];
      expect(
        (await site.query(`query ($ids: [ID!]!) { nodes(ids: $ids) ${node} }`, { ids: [...ids, ...wrong] })).nodes,
      ).toEqual([...all, ...wrong.map(() => null)]);
    });

    test.each(['Job:x', 'Trace:x', 'TracePlace:x:1', 'TraceDay:x:2024-01-01'])('%s needs the token', async (id) => {
      const query = `{ node(id: "${id}") { nodeId } }`;
      expect(await site.error(query)).toMatchObject({ code: 'UNAUTHENTICATED' });
      expect(await site.withToken(query)).toEqual({ node: null });
    });

    test.each(['venues', 'cells', 'clusters'])(
      '%s have one distance on the edge, on the node and by `distanceTo`',
      async (name) => {
        const { list } = await site.query(
          `query ($point: PointInput!) { list: ${name}(last: 3, filter: { region: "san-jose", near: { point: $point } }) {
        edges { distance node { distance distanceTo(point: $point) } } } }`,
          { point: centre },
        );
        expect(list.edges[0].distance).toBeGreaterThan(1000);
        for (const { distance, node } of list.edges) expect(node).toEqual({ distance, distanceTo: distance });
      },
    );
  });
});
