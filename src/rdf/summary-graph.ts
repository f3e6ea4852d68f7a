import type { Quad } from 'n3';
import { findClusterMembers } from '../db/cluster-members.js';
import type { Queryable } from '../db/database.js';
import { CLUSTERS, VENUES } from '../db/listing/listings.js';
import { readAll } from '../db/listing/pages.js';
import { findCategories, findDatasets } from '../db/regions.js';
import type { StoredSummary } from '../types/stored.js';
import type { Iris } from './iris.js';
import { categoryTriples, clusterTriples, summaryTriples, venueTriples } from './model.js';

/** Every triple of a summary's graph, a batch at a time. */
export async function* summaryGraph(db: Queryable, iris: Iris, summary: StoredSummary): AsyncGenerator<Quad[]> {
  for (const dataset of await findDatasets(db, [summary.datasetId])) yield summaryTriples(iris, summary, dataset);
  yield (await findCategories(db, [summary.datasetId])).flatMap((category) => categoryTriples(iris, category));
  for await (const clusters of readAll(db, CLUSTERS, summary.id)) {
    const byNumber = new Map(clusters.map((cluster) => [cluster.number, cluster]));
    for (const members of await findClusterMembers(db, clusters)) {
      const cluster = byNumber.get(members.number);
      if (cluster) yield clusterTriples(iris, cluster, members, summary);
    }
  }
  for await (const venues of readAll(db, VENUES, summary.datasetId))
    yield venues.flatMap((venue) => venueTriples(iris, venue));
}
