import { sql, type SQL } from 'drizzle-orm';
import type { Point } from '../../analysis/sphere.js';
import type { MemberKey } from '../../types/ids.js';
import type { StoredCell, StoredCluster } from '../../types/stored.js';
import type { Queryable } from '../database.js';
import { cells, clusters } from '../schema/summaries.js';
import { shapeOf, type Filter } from './filter.js';
import { CELLS, CLUSTERS, selectList, type Listing } from './listings.js';
import { rowsOf } from './pages.js';
import { EACH_POINT, geometryOf, pointRows } from './spatial.js';

type Within = Pick<Filter, 'region' | 'summary'>;

/** For each point, the clusters whose outline contains it, highest lift first. */
export function findDistrictsAt(db: Queryable, points: readonly Point[], within: Within): Promise<StoredCluster[][]> {
  const order = sql`${clusters.lift} desc, ${clusters.summaryId} desc, ${clusters.number} desc`;
  return findRowsAt(db, CLUSTERS, points, { ...within, shape: 'outline' }, order);
}

/** For each point, the cells that contain it: several on an edge, or where regions overlap. */
export function findCellsAt(db: Queryable, points: readonly Point[], within: Within): Promise<StoredCell[][]> {
  return findRowsAt(db, CELLS, points, within, sql`${cells.summaryId}, ${cells.number}`);
}

/** One statement, in which a row is sent once however many of the points it contains. */
async function findRowsAt<Row extends MemberKey>(
  db: Queryable,
  listing: Listing<Row>,
  points: readonly Point[],
  filter: Filter,
  order: SQL,
): Promise<Row[][]> {
  const probes = points.flatMap((point, index) => turnsOf(point).map((turned) => ({ turned, index })));
  const { owner, number } = listing.fields;
  const containsPoint = sql`ST_Intersects(${shapeOf(listing, filter)}, ${geometryOf(EACH_POINT)})`;
  // `offset 0` keeps the planner to one search of the index for each point.
  const { rows } = await db.execute<{ probes: number[] }>(sql`
    select ${selectList(listing)}, hits.probes from (
      select hit.*, array_agg(parent.index::int - 1) as probes
      from ${pointRows(probes.map(({ turned }) => turned))} cross join lateral (
        select ${owner} as owner, ${number} as number from ${rowsOf({ listing }, filter, [containsPoint])} offset 0
      ) as hit group by 1, 2
    ) as hits join ${listing.table} on (${owner}, ${number}) = (hits.owner, hits.number) order by ${order}`);

  const found = points.map((): Row[] => []);
  for (const { probes: hits, ...row } of rows) {
    for (const index of new Set(hits.map((probe) => probes[probe].index))) found[index].push(row as unknown as Row);
  }
  return found;
}

/** A shape that crosses the antimeridian counts on past 180°, where it may hold any point of the western half. */
function turnsOf(point: Point): Point[] {
  const [longitude, latitude] = point;
  if (longitude === 180) return [point, [-180, latitude]];
  return longitude < 0 ? [point, [longitude + 360, latitude]] : [point];
}
