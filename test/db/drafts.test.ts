import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { readSettings } from '../../src/app/settings/settings.js';
import { findAllCategories } from '../../src/db/all-categories.js';
import { dumpTables } from '../../src/db/backup.js';
import { discardAllDrafts, writeDraft } from '../../src/db/drafts.js';
import { CELLS, CLUSTERS, VENUES } from '../../src/db/listing/listings.js';
import { countRows, findRows } from '../../src/db/listing/pages.js';
import { newDataset, newSummary } from '../../src/db/new-owners.js';
import { openDatabase } from '../../src/db/open-database.js';
import { findDatasets, findSummaries, findSummariesOfRegions } from '../../src/db/regions.js';
import { saveSummary } from '../../src/db/save-summary.js';
import { readCatalogue } from '../../src/db/summary-catalogue.js';
import { town } from '../support/cities.js';
import { useDatabase } from '../support/databases.js';
import { prepareSummary } from '../support/site.js';

describe('drafts on the embedded database', () => {
  const env = useDatabase('embedded');
  const count = async (database, table) =>
    Number((await database.pool.query(`select count(*) from ${table}`)).rows[0].count);

  test('are hidden from readers and backups, and gone after the next start', async () => {
    const database = await openDatabase(readSettings(env));
    const { orm } = database;
    const { dataset, summary } = await prepareSummary('town', town());
    await writeDraft(orm, newDataset(dataset));
    await writeDraft(orm, newSummary(summary));
    expect([await count(database, 'venues'), await count(database, 'clusters')]).toEqual([1860, summary.clusterCount]);

    const dumped = [];
    await dumpTables(database, async (batch) => void dumped.push(batch.table));
    const seen = await Promise.all([
      findDatasets(orm, [dataset.id]),
      findSummaries(orm, [summary.id]),
      findSummariesOfRegions(orm),
      findAllCategories(orm),
      readCatalogue(orm),
      findRows(orm, VENUES, [{ owner: dataset.id, number: 1 }]),
      findRows(orm, CLUSTERS, [{ owner: summary.id, number: 1 }]),
      findRows(orm, CELLS, [{ owner: summary.id, number: summary.clusters[0].cellNumbers[0] }]),
    ]);
    expect([dumped, ...seen].flat()).toEqual([]);
    expect(await countRows(orm, { listing: VENUES }, { summary: summary.id })).toEqual([0]);
    await database.close();

    const reopened = await openDatabase(readSettings(env));
    onTestFinished(() => reopened.close());
    for (const table of ['datasets', 'venues', 'summaries', 'cells']) expect(await count(reopened, table)).toBe(0);
  });

  test('let a reader in while they are written, and the summary is whole even if one is deleted midway', async () => {
    const database = await openDatabase(readSettings(env));
    onTestFinished(() => database.close());
    const prepared = await prepareSummary('town', town({ background: 4000 }));
    const saving = saveSummary(database, prepared);
    const midway = await vi.waitUntil(() => count(database, 'venues'), { interval: 1, timeout: 60_000 });
    expect(midway).toBeLessThan(4360);
    expect(await discardAllDrafts(database.orm)).toBe(true);
    await saving;
    expect(await countRows(database.orm, { listing: VENUES }, { region: 'town' })).toEqual([4360]);
    expect(await count(database, 'cluster_venues')).toBe(
      prepared.summary.clusters.flatMap(({ venueNumbers }) => venueNumbers).length,
    );
  });
});
