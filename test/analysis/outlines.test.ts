import { area, booleanPointInPolygon } from '@turf/turf';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { drawOutlines } from '../../src/analysis/outline/outlines.js';
import { Plane } from '../../src/analysis/plane.js';
import { seeded, town } from '../support/cities.js';
import { outlineFaults } from '../support/outline-faults.js';
import { prepareSummary } from '../support/site.js';

const plane = new Plane([9, 45]);
const district = (members, categories = [0]) => ({ categories, members, others: [], gaps: [], cellWidth: 200 });
const outlineAround = (members) => drawOutlines([district(members)], plane)[0].polygon;
const onMap = ([east, north]) => [plane.longitude(east), plane.latitude(north)];
const holds = (polygon, point) => booleanPointInPolygon(onMap(point), polygon);
const onCircle = (count, radius, turn = 1) =>
  Array.from({ length: count }, (_, i) =>
    [Math.cos, Math.sin].map((f) => radius * f((2 * Math.PI * turn * i) / count)),
  );

test('an outline follows a bent street, and leaves out the land that it bends around', () => {
  const street = onCircle(120, 600, 0.75);
  const outline = outlineAround(street);
  expect(street.every((point) => holds(outline, point))).toBe(true);
  expect([outline.coordinates.length, holds(outline, [0, 0]), holds(outline, [420, -420])]).toEqual([1, false, false]);
  // 2.8 km of street, and 35 to 50 m to either side.
  expect(area(outline) / 1e6).toSatisfy((km2) => km2 > 0.18 && km2 < 0.32);
});

test('a lake is a hole, and a city block is not', () => {
  expect([500, 90].map((radius) => outlineAround(onCircle(100, radius)).coordinates.length)).toEqual([2, 1]);
});

test('an outline has no sharp corner', () => {
  const random = seeded(1);
  const blob = Array.from({ length: 80 }, () => [600 * random(), 400 * random()]);
  const ring = outlineAround(blob).coordinates[0].map((point) => plane.project(point));
  const headings = ring.slice(1).map(([x, y], i) => Math.atan2(y - ring[i][1], x - ring[i][0]));
  const turns = headings.map((heading, i) => Math.acos(Math.cos(heading - headings.at(i - 1))));
  expect((Math.max(...turns) * 180) / Math.PI).toBeLessThan(60);
});

test('whatever the venues, outlines are valid, apart, and hold all that they do not report as lost', () => {
  // Coarse steps give venues on one spot and on one line; the finest put rivals centimetres apart.
  const cloud = fc
    .tuple(fc.constantFrom(0.02, 1, 25, 120), fc.integer({ min: -300, max: 300 }))
    .chain(([step, offset]) =>
      fc.array(
        fc.tuple(fc.nat(12), fc.nat(12)).map(([x, y]) => [offset + step * x, step * y]),
        { minLength: 1, maxLength: 40 },
      ),
    );
  const seeds = fc.array(fc.tuple(cloud, fc.constantFrom([0], [1], [0, 1])), { minLength: 1, maxLength: 4 });
  fc.assert(
    fc.property(seeds, (districts) => {
      const positions = [];
      const clusters = drawOutlines(
        districts.map(([members, categories]) => district(members, categories)),
        plane,
      ).flatMap(({ polygon, lost }, i) => {
        const [members, categories] = districts[i];
        const held = members.filter((_, member) => !lost.includes(member));
        const venueNumbers = held.map((point) => positions.push(onMap(point)));
        if (districts.length === 1) expect(lost).toEqual([]);
        return polygon ? [{ number: i, categories, outline: polygon, venueNumbers }] : [];
      });
      const venues = { longitudes: positions.map(([x]) => x), latitudes: positions.map(([, y]) => y) };
      expect(outlineFaults(clusters, venues)).toEqual({ invalid: [], overlapping: [], outside: 0 });
    }),
    { seed: 1, numRuns: 300 },
  );
});

test.each([
  ['on its own cells', {}, {}],
  ['on a given grid', {}, { grid: 40 }],
  ['across the antimeridian', { west: 179.95 }, {}],
])("%s, the town's outlines hold their venues and little else", async (_, where, options) => {
  const { dataset, summary } = await prepareSummary('town', town(where), options);
  expect(outlineFaults(summary.clusters, dataset.venues)).toEqual({ invalid: [], overlapping: [], outside: 0 });
  // Each was planted on 0.39 km².
  expect(summary.clusters.map(({ outline }) => area(outline) / 1e6)).toEqual(
    Array(9).fill(expect.toSatisfy((km2) => km2 > 0.3 && km2 < 1.6)),
  );
});

test('adaptive cells tile the box, and a cluster is the venues of its category in its cells', async () => {
  const { dataset, summary } = await prepareSummary('town', town());
  const cells = new Map([...summary.cells()].map((cell) => [cell.number, cell]));
  expect(summary.parameters.grid.kind).toBe('adaptive');
  expect(new Set([...cells.values()].map(({ area }) => area.toPrecision(1))).size).toBeGreaterThan(2);
  const { longitudes, latitudes } = dataset.venues;
  for (const { shape, venueNumbers } of cells.values()) {
    for (const n of venueNumbers)
      expect(booleanPointInPolygon([longitudes[n - 1], latitudes[n - 1]], shape)).toBe(true);
  }
  for (const { cellNumbers, categories, venueCount, footprint } of summary.clusters) {
    const own = cellNumbers.map((number) => cells.get(number));
    const count = (cell) => cell.counts[cell.categories.indexOf(categories[0])] ?? 0;
    expect(own.reduce((sum, cell) => sum + count(cell), 0)).toBe(venueCount);
    expect(area(footprint()) / own.reduce((sum, { shape }) => sum + area(shape), 0)).toBeCloseTo(1, 6);
    expect(outlineFaults([{ outline: footprint(), categories, venueNumbers: [] }], dataset.venues).invalid).toEqual([]);
  }
});

test("GeoSubClu's outline is its hull", async () => {
  const { clusters } = (await prepareSummary('town', town(), { method: 'geosubclu', grid: 25 })).summary;
  expect(clusters.length).toBeGreaterThan(0);
  expect(clusters.map(({ outline }) => outline)).toEqual(clusters.map(({ hull }) => hull));
});
