import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { importFiles } from '../../src/app/importing/import-files.js';
import { summarizeDataset } from '../../src/app/summaries/summarize.js';
import { AUTHORS_GRIDS, boxOf } from '../support/cities.js';
import { describeWith, realData } from '../support/requirements.js';

const identity = (labels: string[], ids: string[]) => `${labels.toSorted()}: ${ids.toSorted()}`;

async function ours(city, useAuthorsGrid = true) {
  const path = realData.path(`foursquare-2014/${city}.csv`);
  const { bbox, grid } = AUTHORS_GRIDS[city];
  const { dataset } = await importFiles([{ path, name: city }], useAuthorsGrid ? { box: boxOf(bbox) } : {});
  const { clusters } = await summarizeDataset(dataset, {
    method: 'geosubclu',
    grid: useAuthorsGrid ? grid : undefined,
  });
  return new Map(
    clusters.map((cluster) => [
      identity(
        cluster.label.split(', '),
        cluster.venueNumbers.map((n) => dataset.venues.ids[n - 1]),
      ),
      cluster,
    ]),
  );
}

function published(city) {
  const { features } = JSON.parse(readFileSync(realData.path(`published/${city}.geojson`), 'utf8'));
  return features.map(({ properties }) => {
    const labels = properties.name.slice(2, -1).split(',');
    return {
      ...properties,
      labels,
      key: identity(
        labels,
        properties.venues.map(({ id }) => id),
      ),
    };
  });
}

describeWith(realData, "GeoSubClu against the authors' published output", () => {
  test('Milan has the same 325 clusters, venue for venue', async () => {
    const [found, expected] = [await ours('milan'), published('milan')];
    expect(expected).toHaveLength(325);
    expect([...found.keys()].sort()).toEqual(expected.map(({ key }) => key).sort());
    for (const { key, surface, sse, heterogeneity } of expected) {
      expect(found.get(key)).toMatchObject({ surface, heterogeneity });
      expect(Math.abs(found.get(key).sse / sse - 1)).toBeLessThan(0.01);
    }
  });

  test('Heraklion has 41 clusters: 38 of the 39 published, with all 8 of two categories', async () => {
    const found = await ours('heraklion');
    const matched = published('heraklion').filter(({ key }) => found.has(key));
    expect([found.size, matched.length, matched.filter(({ labels }) => labels.length === 2).length]).toEqual([
      41, 38, 8,
    ]);
  });

  test('without a box or a grid, a singles matrix is summarized on the grid that it was sampled with', async () => {
    expect([...(await ours('milan', false)).keys()].sort()).toEqual(
      published('milan')
        .map(({ key }) => key)
        .sort(),
    );
  });
});
