import { isDeepStrictEqual } from 'node:util';
import { eq, sql } from 'drizzle-orm';
import type { Point as GeoJsonPoint } from 'geojson';
import type { Backdrop } from '../types/backdrop.js';
import { withoutFolders } from '../types/reports.js';
import { searchName } from '../types/search-names.js';
import type { Dataset, NewSummary } from '../types/summaries.js';
import type { ImportReport, VenueTable } from '../types/venues.js';
import { saveBackdrop } from './backdrops.js';
import { bulkInsert } from './bulk-insert.js';
import { renewPortraits } from './cluster-portrait.js';
import type { Database, Transaction } from './database.js';
import { fromGeoJson } from './geometry.js';
import { claimPointer } from './jobs/region-order.js';
import { replacePlaces } from './places.js';
import { publish, type AlongWith } from './revision.js';
import { categories, datasets, regions, venues } from './schema/regions.js';
import { cells, clusterCells, clusters, clusterVenues, summaries } from './schema/summaries.js';

export interface SummaryToSave {
  /** It is created if it is new; otherwise it keeps its name. */
  readonly region: { readonly slug: string; readonly name: string };
  readonly dataset: Dataset;
  /** Left out when the dataset was read back from the database. */
  readonly report?: ImportReport;
  readonly summary: NewSummary;
  readonly backdrop?: Backdrop | null;
  /** Leaves the region pointing where it does. */
  readonly keepCurrent?: boolean;
  /** The job that asks for it, if any. One that a later change has overtaken leaves the pointer alone too. */
  readonly jobId?: string;
}

/** Writes the venues and the summary and makes it the region's current one: all of it, or nothing. */
export function saveSummary(
  database: Database,
  { region, dataset, report, summary, backdrop, keepCurrent, jobId }: SummaryToSave,
  alongWith?: AlongWith,
): Promise<void> {
  return publish(
    database,
    async (transaction) => {
      // This locks the region's row, so that writers of one region take turns.
      await transaction
        .insert(regions)
        .values(region)
        .onConflictDoUpdate({ target: regions.slug, set: { updatedAt: sql`now()` } });
      await insertDataset(transaction, region.slug, dataset);
      // A dataset that was read back, and one that is summarized beside the current, bring no new places.
      if (report) await replacePlaces(transaction, dataset.id, dataset.places);
      if (backdrop) await saveBackdrop(transaction, dataset.id, backdrop);
      await insertSummary(transaction, region.slug, summary);
      if (keepCurrent) return;
      const mayPoint = await claimPointer(transaction, region.slug, jobId);
      if (!mayPoint) return;
      await transaction
        .update(regions)
        .set({ datasetId: dataset.id, summaryId: summary.id, report: report && withoutFolders(report) })
        .where(eq(regions.slug, region.slug));
    },
    alongWith,
  );
}

const point = (longitude: number, latitude: number): GeoJsonPoint => ({
  type: 'Point',
  coordinates: [longitude, latitude],
});

async function insertDataset(transaction: Transaction, regionSlug: string, dataset: Dataset): Promise<void> {
  const { id, box, boundary, sources, venues: table } = dataset;
  const inserted = await transaction
    .insert(datasets)
    .values({
      id,
      regionSlug,
      box,
      sources,
      venueCount: table.ids.length,
      boundary: boundary && fromGeoJson(JSON.stringify(boundary)),
    })
    .onConflictDoNothing()
    .returning({ id: datasets.id });
  if (inserted.length === 0) return;

  const paths = table.taxonomy.map(({ slug, parent }) => (parent === null ? [slug] : [parent, slug]));
  const counts = new Map<string, number>();
  for (const category of table.categories)
    for (const slug of paths[category]) counts.set(slug, (counts.get(slug) ?? 0) + 1);
  await bulkInsert(
    transaction,
    categories,
    table.taxonomy.map((category, position) => ({
      ...category,
      datasetId: id,
      position,
      venueCount: counts.get(category.slug) ?? 0,
    })),
  );
  await bulkInsert(transaction, venues, venueRows(id, table, paths));
  // The embedded database has no autovacuum, and the foreign-key checks that follow are planned from these figures.
  await transaction.execute(sql`analyze ${venues}`);
}

function* venueRows(
  datasetId: string,
  table: VenueTable,
  paths: string[][],
): Generator<Record<keyof typeof venues.$inferInsert, unknown>> {
  for (let i = 0; i < table.ids.length; i++) {
    const moved = table.focalLongitudes[i] !== table.longitudes[i] || table.focalLatitudes[i] !== table.latitudes[i];
    const name = table.names[i];
    yield {
      datasetId,
      number: i + 1,
      id: table.ids[i],
      name,
      searchName: name && searchName(name),
      categories: paths[table.categories[i]],
      location: point(table.longitudes[i], table.latitudes[i]),
      focal: moved ? point(table.focalLongitudes[i], table.focalLatitudes[i]) : null,
      popularity: Number.isNaN(table.popularities[i]) ? null : table.popularities[i],
      links: table.links[i],
    };
  }
}

async function insertSummary(transaction: Transaction, regionSlug: string, summary: NewSummary): Promise<void> {
  const { id: summaryId, datasetId } = summary;
  const inserted = await transaction
    .insert(summaries)
    .values({ ...summary, regionSlug })
    .onConflictDoNothing()
    .returning({ id: summaries.id });
  if (inserted.length === 0) return renewPortraits(transaction, summary);

  await bulkInsert(
    transaction,
    cells,
    expand(summary.cells(), (cell) => [{ ...cell, summaryId }]),
  );
  await bulkInsert(
    transaction,
    clusters,
    expand(summary.clusters, ({ cellIds, cellNumbers, venueNumbers, ...cluster }) => [
      {
        ...cluster,
        summaryId,
        searchName: searchName(cluster.name),
        outline: isDeepStrictEqual(cluster.outline, cluster.hull) ? null : cluster.outline,
        footprint: cluster.footprint(),
        centroid: point(...cluster.centroid),
      },
    ]),
  );
  await transaction.execute(sql`analyze ${cells}, ${clusters}`);
  await bulkInsert(
    transaction,
    clusterCells,
    expand(summary.clusters, ({ number, cellNumbers }) =>
      cellNumbers.map((cellNumber) => ({ summaryId, clusterNumber: number, cellNumber })),
    ),
  );
  await bulkInsert(
    transaction,
    clusterVenues,
    expand(summary.clusters, ({ number, venueNumbers }) =>
      venueNumbers.map((venueNumber) => ({ summaryId, clusterNumber: number, datasetId, venueNumber })),
    ),
  );
  await transaction.execute(sql`analyze ${clusterCells}, ${clusterVenues}`);
}

/** A lazy `flatMap`. */
function* expand<From, To>(items: Iterable<From>, rows: (item: From) => To[]): Generator<To> {
  for (const item of items) yield* rows(item);
}
