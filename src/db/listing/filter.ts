import { or, sql, type SQL } from 'drizzle-orm';
import type { PgColumn } from 'drizzle-orm/pg-core';
import type { Geometry } from 'geojson';
import { eastEdge, type Box } from '../../analysis/box.js';
import { METRES_PER_DEGREE, RADIANS, type Point } from '../../analysis/sphere.js';
import type { MemberKey } from '../../types/ids.js';
import type { ShapeName } from '../../types/shapes.js';
import { fromGeoJson, pointAt } from '../geometry.js';
import { regions } from '../schema/regions.js';
import { summaries } from '../schema/summaries.js';
import type { Listing } from './listings.js';

/** Every part that is given must hold. */
export interface Filter {
  readonly region?: string;
  readonly summary?: string;
  readonly categories?: { readonly slugs: readonly string[]; readonly all: boolean };
  /** The shape of a cluster that the parts below test. */
  readonly shape?: ShapeName;
  readonly box?: Box;
  readonly contains?: Point;
  readonly near?: { readonly point: Point; readonly radius?: number };
  /** Well-formed and of bounded size, though not necessarily valid. */
  readonly intersects?: Geometry;
}

export function conditions<Row extends MemberKey>(listing: Listing<Row>, filter: Filter, hasParent: boolean): SQL[] {
  const { fields } = listing;
  const shape = shapeOf(listing, filter);
  const { categories, box, contains, near, intersects } = filter;
  const owner = ownerCondition(listing, filter, hasParent);
  const all = owner ? [owner] : [];
  if (categories)
    all.push(sql`${fields.categories} ${sql.raw(categories.all ? '@>' : '&&')} ${sql.param(categories.slugs)}::text[]`);
  if (box) all.push(meets(shape, envelope(box.west, box.south, eastEdge(box), box.north)));
  if (contains) all.push(meets(shape, pointAt(contains)));
  if (intersects) all.push(meets(shape, sql`ST_MakeValid(${fromGeoJson(JSON.stringify(intersects))})`));
  if (near?.radius !== undefined) {
    all.push(
      boundsMeet(shape, boxAroundCircle(near.point, near.radius)),
      sql`${distanceFrom(listing, filter, near.point)} <= ${near.radius}::float8`,
    );
  }
  return all;
}

/** Which summaries or datasets are searched. Without a parent and without a summary, only what is current is listed. */
function ownerCondition<Row extends MemberKey>(
  { fields: { owner }, ownerInRegion, ownerInSummary }: Listing<Row>,
  { region, summary }: Filter,
  hasParent: boolean,
): SQL | null {
  const inRegion = region === undefined ? sql`true` : sql`${summaries.regionSlug} = ${region}`;
  if (summary !== undefined) {
    return sql`${owner} = (select ${ownerInSummary} from ${summaries} where ${summaries.id} = ${summary} and ${inRegion})`;
  }
  if (hasParent) {
    return region === undefined
      ? null
      : sql`${owner} in (select ${ownerInSummary} from ${summaries} where ${inRegion})`;
  }
  if (region === undefined) return sql`${owner} = any(array(select ${ownerInRegion} from ${regions}))`;
  return sql`${owner} = (select ${ownerInRegion} from ${regions} where ${regions.slug} = ${region})`;
}

function shapeOf<Row extends MemberKey>(listing: Listing<Row>, { shape }: Filter): PgColumn | SQL {
  return (shape && listing.otherShapes?.[shape]) ?? listing.shape;
}

export function distanceFrom<Row extends MemberKey>(listing: Listing<Row>, filter: Filter, point: Point): SQL {
  return listing.distance(shapeOf(listing, filter), sql`${pointAt(point)}::geography`);
}

/** By bounding boxes alone, so a little more may pass. The box may reach past ±180°. */
export function boundsMeet(shape: PgColumn | SQL, { west, south, east, north }: Box): SQL {
  return onAnyTurn(envelope(west, south, east, north), (area) => sql`${shape} && ${area}`);
}

function meets(shape: PgColumn | SQL, area: SQL): SQL {
  return onAnyTurn(area, (turned) => sql`ST_Intersects(${shape}, ${turned})`);
}

/** Shapes that cross the antimeridian count on past 180°, so an area is also tried one turn east and one turn west. */
function onAnyTurn(area: SQL, test: (area: SQL) => SQL): SQL {
  return or(
    test(area),
    ...[360, -360].map((turn) => test(sql`ST_Translate(${area}, ${sql.raw(String(turn))}, 0)`)),
  ) as SQL;
}

function envelope(west: number, south: number, east: number, north: number): SQL {
  return sql`ST_MakeEnvelope(${west}::float8, ${south}::float8, ${east}::float8, ${north}::float8, 4326)`;
}

/**
 * A box that is sure to hold the circle, for the index. A degree of longitude is cos(latitude) times one of latitude, so
 * the width is taken where the circle comes nearest to a pole.
 */
function boxAroundCircle([longitude, latitude]: Point, metres: number): Box {
  const reach = (1.01 * metres + 1) / METRES_PER_DEGREE;
  const farthest = Math.abs(latitude) + reach;
  const halfWidth = farthest >= 90 ? 180 : Math.min(180, reach / Math.cos(farthest * RADIANS));
  return { west: longitude - halfWidth, south: latitude - reach, east: longitude + halfWidth, north: latitude + reach };
}
