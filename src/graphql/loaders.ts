import DataLoader from 'dataloader';
import { findClusterMembers } from '../db/cluster-members.js';
import type { Queryable } from '../db/database.js';
import type { Filter } from '../db/listing/filter.js';
import type { Listing } from '../db/listing/listings.js';
import { countRows, findRows, readPages, type Listed, type PageRequest } from '../db/listing/pages.js';
import type { Relation } from '../db/listing/relations.js';
import {
  findBoundaries,
  findCategories,
  findDatasets,
  findRegions,
  findSummaries,
  findSummariesOfRegions,
} from '../db/regions.js';
import { GeosummlyError } from '../errors.js';
import { memberId, type MemberKey } from '../types/ids.js';
import type { ClusterMembers, StoredCategory, StoredDataset, StoredRegion, StoredSummary } from '../types/stored.js';
import type { MultiPolygon } from 'geojson';

/**
 * Every relation of the schema goes through here. Each loader turns all the keys of one level of a query into one
 * statement, and lives for one request.
 */
export class Loaders {
  private readonly loaders = new Map<unknown, Map<string, unknown>>();

  constructor(private readonly db: Queryable) {}

  /** Drops what has been loaded, after a change. */
  forget(): void {
    this.loaders.clear();
  }

  async region(slug: string): Promise<StoredRegion | null> {
    return (await this.rows(findRegions, (region) => region.slug, slug)).at(0) ?? null;
  }

  async summary(id: string): Promise<StoredSummary | null> {
    return (await this.rows(findSummaries, (summary) => summary.id, id)).at(0) ?? null;
  }

  summariesOf(slug: string): Promise<StoredSummary[]> {
    return this.rows(findSummariesOfRegions, (summary) => summary.regionSlug, slug);
  }

  async dataset(id: string): Promise<StoredDataset> {
    return present((await this.rows(findDatasets, (dataset) => dataset.id, id)).at(0));
  }

  async boundary(datasetId: string): Promise<MultiPolygon | null> {
    return present((await this.rows(findBoundaries, (row) => row.id, datasetId)).at(0)).boundary;
  }

  categories(datasetId: string): Promise<StoredCategory[]> {
    return this.rows(findCategories, (category) => category.datasetId, datasetId);
  }

  /** In the order of `slugs`. */
  async categoriesNamed(datasetId: string, slugs: readonly string[]): Promise<StoredCategory[]> {
    const all = await this.categories(datasetId);
    return slugs.map((slug) => present(all.find((category) => category.slug === slug)));
  }

  /** The summary of a cluster or a cell. */
  async summaryOf({ owner }: MemberKey): Promise<StoredSummary> {
    return present(await this.summary(owner));
  }

  async members(cluster: MemberKey): Promise<ClusterMembers> {
    const members = this.batch(findClusterMembers, '', cluster, async (keys) =>
      inOrder(keys, await findClusterMembers(this.db, keys)),
    );
    return present(await members);
  }

  row<Row extends MemberKey>(listing: Listing<Row>, key: MemberKey): Promise<Row | null> {
    return this.batch(listing, '', key, async (keys) => inOrder(keys, await findRows(this.db, listing, keys)));
  }

  page<Row extends MemberKey>(
    relation: Relation<Row>,
    parent: MemberKey,
    request: PageRequest,
  ): Promise<Listed<Row>[]> {
    return this.batch(relation, `page ${JSON.stringify(request)}`, parent, (parents) =>
      readPages(this.db, { ...relation, parents }, request),
    );
  }

  count<Row extends MemberKey>(relation: Relation<Row>, parent: MemberKey, filter: Filter): Promise<number> {
    return this.batch(relation, `count ${JSON.stringify(filter)}`, parent, (parents) =>
      countRows(this.db, { ...relation, parents }, filter),
    );
  }

  /** A query without keys, run at most once. */
  once<Value>(query: (db: Queryable) => Promise<Value>): Promise<Value> {
    return this.batch(query, 'once', '', async () => [await query(this.db)]);
  }

  /** The rows that a query finds for one text key. */
  rows<Row>(
    query: (db: Queryable, keys: readonly string[]) => Promise<Row[]>,
    keyOf: (row: Row) => string,
    key: string,
  ): Promise<Row[]> {
    // PostgreSQL refuses NUL, and no key holds one.
    if (key.includes('\0')) return Promise.resolve([]);
    return this.batch(query, '', key, async (keys) => {
      const groups = new Map<string, Row[]>(keys.map((each) => [each, []]));
      for (const row of await query(this.db, keys)) groups.get(keyOf(row))?.push(row);
      return [...groups.values()];
    });
  }

  /** Loads through the loader for `kind` and `variant`, making it at first use. */
  private batch<Key extends string | MemberKey, Value>(
    kind: unknown,
    variant: string,
    key: Key,
    load: (keys: readonly Key[]) => Promise<Value[]>,
  ): Promise<Value> {
    const variants = this.loaders.get(kind) ?? new Map<string, unknown>();
    this.loaders.set(kind, variants);
    let loader = variants.get(variant) as DataLoader<Key, Value, string> | undefined;
    if (!loader) {
      loader = new DataLoader(load, { cacheKeyFn: (each) => (typeof each === 'string' ? each : memberId(each)) });
      variants.set(variant, loader);
    }
    return loader.load(key);
  }
}

function inOrder<Row extends MemberKey>(keys: readonly MemberKey[], rows: Row[]): (Row | null)[] {
  const byId = new Map(rows.map((row) => [memberId(row), row]));
  return keys.map((key) => byId.get(memberId(key)) ?? null);
}

/** For what a foreign key guarantees, unless the region is deleted between two statements. */
export function present<T>(value: T | null | undefined): T {
  if (value === null || value === undefined)
    throw new GeosummlyError('NOT_FOUND', 'The region was deleted while this query ran.');
  return value;
}
