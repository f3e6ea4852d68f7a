import { sql } from 'drizzle-orm';
import type { VenueTally } from '../../types/stored.js';
import type { Queryable } from '../database.js';
import { venues } from '../schema/regions.js';
import { conditions, type Filter } from './filter.js';
import { VENUES } from './listings.js';

/** Counts the venues that a filter keeps, by dataset and category, in one statement. */
export async function tallyVenues(db: Queryable, filter: Filter): Promise<VenueTally[]> {
  const { rows } = await db.execute(sql`
    select ${venues.datasetId} as "datasetId", ${venues.categories} as categories, count(*)::int as count
    from ${venues} where ${sql.join(conditions(VENUES, filter, false), sql` and `)} group by 1, 2`);
  return rows as unknown as VenueTally[];
}
