import { findClusterMembers } from '../db/cluster-members.js';
import type { Queryable } from '../db/database.js';
import { CLUSTERS } from '../db/listing/listings.js';
import { readAll } from '../db/listing/pages.js';
import { findCategories, findDatasets } from '../db/regions.js';
import type { StoredSummary } from '../types/stored.js';
import { summaryGeoJson, type ClusterWithCells, type SummaryCollection } from './summary-geojson.js';

/** A stored summary as `summarize --out` would have written it. */
export async function storedGeoJson(db: Queryable, summary: StoredSummary): Promise<SummaryCollection> {
  const [[dataset], categories] = await Promise.all([
    findDatasets(db, [summary.datasetId]),
    findCategories(db, [summary.datasetId]),
  ]);
  const idOf = summary.parameters.grid.kind === 'square' ? Number : String;
  const clusters: ClusterWithCells[] = [];
  for await (const batch of readAll(db, CLUSTERS, summary.id)) {
    const members = new Map((await findClusterMembers(db, batch)).map(({ number, cellIds }) => [number, cellIds]));
    for (const cluster of batch)
      clusters.push({ ...cluster, cellIds: (members.get(cluster.number) ?? []).map((id) => idOf(id)) });
  }
  return summaryGeoJson(summary, clusters, categories, dataset.sources);
}
