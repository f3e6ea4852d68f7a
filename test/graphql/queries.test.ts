import { booleanIntersects, booleanPointInPolygon, distance } from '@turf/turf';
import pg from 'pg';
import { beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import { toCsv, town } from '../support/cities.js';
import { runCli } from '../support/cli.js';
import { onBothDatabases } from '../support/databases.js';
import { scratchFile } from '../support/scratch.js';
import { postGraphql, useSite } from '../support/site.js';

const venues = town();
const centre = { longitude: 9.05, latitude: 45.05 };
const metresTo = ({ longitude, latitude }, from = centre) =>
  distance([longitude, latitude], [from.longitude, from.latitude], { units: 'meters' });
const GRID = { method: 'geosubclu', grid: 30 };

onBothDatabases('GraphQL', (env) => {
  const site = useSite(env, { worker: false });
  let milan;
  beforeAll(async () => {
    milan = await site.store('milan', venues, GRID);
    await site.store('fiji', town({ west: 179.95, south: -17 }), GRID);
  });

  /** Every node of a top-level list, read a page at a time. */
  async function all(list, fields, filter, { orderBy = undefined, size = 500, backwards = false } = {}) {
    const [take, from, more, cursor] = backwards
      ? ['last', 'before', 'hasPreviousPage', 'startCursor']
      : ['first', 'after', 'hasNextPage', 'endCursor'];
    const order = `${list[0].toUpperCase()}${list.slice(1, -1)}Order`;
    const query = `query ($filter: Filter, $orderBy: ${order}, $cursor: String) {
      list: ${list}(filter: $filter, orderBy: $orderBy, ${take}: ${size}, ${from}: $cursor) { totalCount pageInfo { ${more} ${cursor} } nodes { ${fields} } } }`;
    const nodes = [];
    for (let page; !page || page.pageInfo[more];) {
      page = (await site.query(query, { filter, orderBy, cursor: page?.pageInfo[cursor] })).list;
      nodes[backwards ? 'unshift' : 'push'](...page.nodes);
      if (!page.pageInfo[more]) expect(nodes).toHaveLength(page.totalCount);
    }
    return nodes;
  }
  const ids = (nodes) => nodes.map(({ id }) => id).sort();

  test('a region, its summary and its clusters', async () => {
    const { region, clusters } = await site.query(`{
      region(slug: "milan") { name venueCount summary { id method } }
      clusters(first: 20, filter: { region: "milan", categories: ["nightlife-spot"] }) {
        totalCount
        pageInfo { hasNextPage endCursor }
        nodes { id iri label hull venueCount turtle categories { slug name } cells(first: 5) { nodes { id } } }
      } }`);
    const expected = milan.summary.clusters.filter(({ categories }) => categories.includes('nightlife-spot'));
    expect(region).toEqual({ name: 'Milan', venueCount: 1860, summary: { id: milan.summary.id, method: 'geosubclu' } });
    expect(clusters.totalCount).toBe(expected.length);
    expect(clusters.nodes[0]).toMatchObject({
      iri: `${site.url}/clusters/${milan.summary.id}-${expected[0].number}`,
      hull: expected[0].hull,
      venueCount: expected[0].venueCount,
      categories: [{ slug: 'nightlife-spot', name: 'Nightlife Spot' }],
      cells: { nodes: expected[0].cellIds.slice(0, 5).map((id) => ({ id: String(id) })) },
    });
  });

  test('relations agree with each other', async () => {
    const { clusters } = await site.query(`{ clusters(first: 3, filter: { region: "milan" }) { nodes {
      id venueCount mix { count }
      venues(first: 100) { totalCount nodes { popularity clusters { nodes { id } } } }
      cells(first: 100) { nodes { venueCount venues { totalCount } clusters { nodes { id } } } } } } }`);
    expect(clusters.nodes).toHaveLength(3);
    for (const { id, venueCount, mix, venues, cells } of clusters.nodes) {
      expect(venues.totalCount).toBe(venueCount);
      const popularities = venues.nodes.map((venue) => venue.popularity);
      expect(popularities).toEqual(popularities.toSorted((a, b) => b - a));
      for (const member of [...venues.nodes, ...cells.nodes]) expect(member.clusters.nodes).toContainEqual({ id });
      for (const cell of cells.nodes) expect(cell.venues.totalCount).toBe(cell.venueCount);
      expect(mix.reduce((sum, { count }) => sum + count, 0)).toBe(
        cells.nodes.reduce((sum, cell) => sum + cell.venueCount, 0),
      );
    }
  });

  describe('filters', () => {
    test('by any or all categories', async () => {
      const cells = await all('cells', 'id mix { category { slug } }', { region: 'milan' });
      const categories = ['food', 'shop-service'];
      for (const [match, test] of [
        ['ANY', 'some'],
        ['ALL', 'every'],
      ]) {
        const expected = cells.filter(({ mix }) =>
          categories[test]((slug) => mix.some(({ category }) => category.slug === slug)),
        );
        expect(expected.length).toBeGreaterThan(0);
        expect(ids(await all('cells', 'id', { region: 'milan', categories, match }))).toEqual(ids(expected));
      }
    });

    test('by box', async () => {
      const expected = venues.filter(
        (v) => v.longitude >= 9.02 && v.longitude <= 9.04 && v.latitude >= 45.01 && v.latitude <= 45.07,
      );
      expect(ids(await all('venues', 'id', { bbox: { west: 9.02, south: 45.01, east: 9.04, north: 45.07 } }))).toEqual(
        ids(expected),
      );
    });

    test('by radius, nearest first, in metres', async () => {
      const found = await all('venues', 'id distance', { near: { point: centre, radius: 900 } }, { size: 7 });
      const expected = venues.filter((venue) => metresTo(venue) <= 900).sort((a, b) => metresTo(a) - metresTo(b));
      expect(found).toEqual(expected.map((venue) => ({ id: venue.id, distance: expect.closeTo(metresTo(venue), 1) })));
    });

    test('by geometry, even one that crosses itself', async () => {
      const bowTie = {
        type: 'Polygon',
        coordinates: [
          [
            [9, 45],
            [9.1, 45.04],
            [9.1, 45],
            [9, 45.04],
            [9, 45],
          ],
        ],
      };
      const expected = venues.filter((venue) => booleanPointInPolygon([venue.longitude, venue.latitude], bowTie));
      expect(ids(await all('venues', 'id', { intersects: bowTie }))).toEqual(ids(expected));

      const line = {
        type: 'LineString',
        coordinates: [
          [9, 45.003],
          [9.1, 45.091],
        ],
      };
      const crossed = (await all('clusters', 'id hull', { region: 'milan' })).filter(({ hull }) =>
        booleanIntersects(hull, line),
      );
      expect(crossed.length).toBeGreaterThan(0);
      expect(ids(await all('clusters', 'id', { intersects: line }))).toEqual(ids(crossed));
    });

    test('across the antimeridian', async () => {
      const fiji = town({ west: 179.95, south: -17 });
      const point = { longitude: -179.999, latitude: -16.95 };
      expect(ids(await all('venues', 'id', { near: { point, radius: 800 } }))).toEqual(
        ids(fiji.filter((venue) => metresTo(venue, point) <= 800)),
      );
      const bbox = { west: 179.99, south: -18, east: -179.99, north: -16 };
      expect(ids(await all('venues', 'id', { bbox }))).toEqual(
        ids(fiji.filter(({ longitude }) => Math.abs(longitude) >= 179.99)),
      );
      const crossing = (await all('clusters', 'id centroid { longitude latitude }', { region: 'fiji' })).filter(
        ({ centroid }) => Math.abs(centroid.longitude) > 179.99,
      );
      expect(crossing.length).toBeGreaterThan(0);
      for (const { id, centroid } of crossing)
        expect(ids(await all('clusters', 'id', { contains: centroid }))).toContain(id);
    });

    test('text stays text', async () => {
      expect(await all('clusters', 'id', { region: `milan' or '1'='1`, categories: ['"},{', '\\'] })).toEqual([]);
    });
  });

  test('pages neither skip nor repeat among equal values, in either direction', async () => {
    const orderBy = { field: 'VENUE_COUNT' };
    const whole = await all('clusters', 'id venueCount', {}, { orderBy, size: 1000 });
    expect(whole.map((c) => c.venueCount)).toEqual(whole.map((c) => c.venueCount).sort((a, b) => b - a));
    expect(await all('clusters', 'id venueCount', {}, { orderBy, size: 17 })).toEqual(whole);
    expect(await all('clusters', 'id venueCount', {}, { orderBy, size: 17, backwards: true })).toEqual(whole);
  });

  test('at says what kind of place a point is', async () => {
    const [cluster] = milan.summary.clusters;
    const point = { longitude: cluster.centroid[0], latitude: cluster.centroid[1] };
    const query =
      'query ($point: PointInput!) { at(point: $point) { label categories { slug } clusters { label } venues(first: 1) { nodes { id } } } }';
    const { at } = await site.query(query, { point });
    expect(at.categories).toContainEqual({ slug: cluster.categories[0] });
    expect(at.label).toBe(at.clusters[0].label);
    expect(at.venues.nodes).toEqual([{ id: venues.toSorted((a, b) => metresTo(a, point) - metresTo(b, point))[0].id }]);
    expect((await site.query(query, { point: { longitude: 0, latitude: 1 } })).at).toMatchObject({
      label: null,
      clusters: [],
    });
  });

  test('a nested query takes as many statements for 100 clusters as for 5', async () => {
    const spy = vi.spyOn(pg.Client.prototype, 'query');
    onTestFinished(() => spy.mockRestore());
    const statementsFor = async (size) => {
      spy.mockClear();
      const { clusters } = await site.query(`{ clusters(first: ${size}) { nodes {
        turtle categories { name } region { name } summary { id }
        cells(first: 2) { totalCount nodes { mix { category { slug } } } }
        venues(first: 3) { nodes { category { name } clusters(first: 2) { nodes { id } } } } } } }`);
      expect(clusters.nodes).toHaveLength(size);
      // A new connection is first given its settings.
      return spy.mock.calls.filter(([statement]) => !/^set /.test(statement.text ?? statement)).length;
    };
    // The first query also loads the catalogue, which later ones share.
    await statementsFor(99);
    const few = await statementsFor(5);
    expect(few).toBeGreaterThan(5);
    expect(await statementsFor(100)).toBe(few);
  });

  test.each([
    ['{ clusters(first: 5000) { totalCount } }', 'LIMIT_EXCEEDED', /1000 items at most/],
    ['{ clusters(after: "nonsense") { totalCount } }', 'BAD_INPUT', /cursor/],
    ['{ clusters(orderBy: { field: DISTANCE }) { totalCount } }', 'BAD_INPUT', /filter\.near/],
    ['{ cells(filter: { bbox: { west: 1, south: 5, east: 2, north: 4 } }) { totalCount } }', 'BAD_INPUT', /backwards/],
    ['{ at(point: { longitude: 9, latitude: 95 }) { label } }', 'BAD_INPUT', /not on Earth/],
    [
      '{ venues(filter: { intersects: { type: "Polygon", coordinates: [[[0, 0], [1, 1]]] } }) { totalCount } }',
      'BAD_INPUT',
      /a ring needs/,
    ],
  ])('%s is refused', async (query, code, message) => {
    expect(await site.error(query)).toEqual({ code, message: expect.stringMatching(message) });
  });

  test("the cache serves repeats, and never an answer from before another process's summary", async () => {
    const { summary } = await site.store('changing', venues, GRID);
    const query = '{ region(slug: "changing") { venueCount summaries { totalCount } } }';
    const ask = async () => {
      const response = await postGraphql(site.url, query);
      return [response.headers.get('x-cache'), (await response.json()).data.region.venueCount];
    };
    expect([await ask(), await ask()]).toEqual([
      ['miss', 1860],
      ['hit', 1860],
    ]);
    const file = scratchFile('changing.csv', toCsv(town({ background: 1000 })));
    expect((await runCli(['summarize', file], env)).status).toBe(0);
    expect(await ask()).toEqual(['miss', 1360]);
    // The older summary keeps its own venues.
    expect(await site.query(`{ summary(id: "${summary.id}") { isCurrent venues { totalCount } } }`)).toEqual({
      summary: { isCurrent: false, venues: { totalCount: 1860 } },
    });
  });
});
