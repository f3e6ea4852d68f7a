import { Writer } from 'n3';
import type { ClusterMembers, StoredCategory, StoredCluster, StoredDataset, StoredSummary } from '../types/stored.js';
import type { Iris } from './iris.js';
import { categoryTriples, clusterTriples, summaryTriples } from './model.js';
import { PREFIXES } from './triples.js';

export interface ClusterDocument {
  readonly cluster: StoredCluster;
  readonly members: ClusterMembers;
  readonly summary: StoredSummary;
  readonly dataset: StoredDataset;
  /** All of the dataset's. */
  readonly categories: readonly StoredCategory[];
}

/** A cluster with its categories and its provenance. */
export function clusterTurtle(
  iris: Iris,
  { cluster, members, summary, dataset, categories }: ClusterDocument,
): Promise<string> {
  const writer = new Writer({ prefixes: PREFIXES });
  writer.addQuads([
    ...clusterTriples(iris, cluster, members, summary),
    ...categories
      .filter(({ slug }) => cluster.categories.includes(slug))
      .flatMap((category) => categoryTriples(iris, category)),
    ...summaryTriples(iris, summary, dataset),
  ]);
  return new Promise((resolve, reject) =>
    writer.end((error: Error | null, turtle: string) => (error ? reject(error) : resolve(turtle))),
  );
}
