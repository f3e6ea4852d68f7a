import { sql, type SQL } from 'drizzle-orm';
import type { StoredCluster, StoredVenue } from '../../types/stored.js';
import { OUTLINE } from '../cluster-portrait.js';
import type { Queryable } from '../database.js';
import { CLUSTERS, selectList, VENUES } from '../listing/listings.js';
import { categories, regions, venues } from '../schema/regions.js';
import { clusters } from '../schema/summaries.js';

export const MAX_NEAREST_VENUES = 20;
export const VENUE_REACH_METRES = 1000;

/** A position, and perhaps the one region to look in, as the text that the queries here take. */
export function spotKey(
  { longitude, latitude }: { longitude: number; latitude: number },
  region?: string | null,
): string {
  return JSON.stringify([longitude, latitude, region ?? null]);
}

export type ClusterAtSpot = StoredCluster & { spot: string; regionSlug: string };
export type VenueNearSpot = StoredVenue & { spot: string; distance: number; category: string };

const spots = (keys: readonly string[]): SQL => sql`(
  select key, key::json ->> 2 as region,
    ST_Point((key::json ->> 0)::float8, (key::json ->> 1)::float8, 4326) as point
  from unnest(${sql.param(keys)}::text[]) as key) as spot`;
const inRegion = sql`(spot.region is null or spot.region = ${regions.slug})`;

/** The clusters of current summaries whose outline contains each spot, highest lift first. */
export async function findClustersAt(db: Queryable, keys: readonly string[]): Promise<ClusterAtSpot[]> {
  // An outline that crosses the antimeridian counts on past 180°.
  const { rows } = await db.execute(sql`
    select spot.key as spot, ${regions.slug} as "regionSlug", ${selectList(CLUSTERS)}
    from ${spots(keys)} cross join unnest(array[0, 360, -360]) as turn
    join ${clusters} on ST_Intersects(${OUTLINE}, ST_Translate(spot.point, turn, 0))
    join ${regions} on ${regions.summaryId} = ${clusters.summaryId} and ${inRegion}
    order by ${clusters.lift} desc, ${clusters.summaryId}, ${clusters.number}`);
  return rows as unknown as ClusterAtSpot[];
}

/** The current venues within a kilometre of each spot, nearest first. */
export async function findVenuesNear(db: Queryable, keys: readonly string[]): Promise<VenueNearSpot[]> {
  const distance = VENUES.distance(venues.location, sql`spot.point::geography`);
  const { rows } = await db.execute(sql`
    select spot.key as spot, near.*, ${categories.name} as category
    from ${spots(keys)} cross join lateral (
      select ${selectList(VENUES)}, ${distance} as distance from ${venues}
      where ${venues.datasetId} = any(array(select ${regions.datasetId} from ${regions} where ${inRegion}))
        and ST_DWithin(${venues.location}::geography, spot.point::geography, ${VENUE_REACH_METRES}::float8, false)
      order by ${distance} limit ${MAX_NEAREST_VENUES}) as near
    join ${categories} on ${categories.datasetId} = near.owner and ${categories.slug} = near.categories[1]
    order by near.distance, near.owner, near.number`);
  return rows as unknown as VenueNearSpot[];
}
