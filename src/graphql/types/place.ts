import type { Point } from '../../analysis/sphere.js';
import { findCellsAt, findDistrictsAt } from '../../db/listing/at-points.js';
import { EACH_POINT } from '../../db/listing/spatial.js';
import { GeosummlyError } from '../../errors.js';
import type { StoredCluster } from '../../types/stored.js';
import { builder } from '../builder.js';
import type { Context } from '../context.js';
import { PROFILE_RADIUS } from '../../app/questions/mix.js';
import { regionSlugOf } from '../known-values.js';
import { listingField } from '../listing-field.js';
import type { Loaders } from '../loaders.js';
import { checkRadius } from './filter.js';
import { checkPoint, PointInput, PointType } from './geography.js';
import { Venues } from './listings.js';
import { ProfileType } from './profile.js';
import { CategoryType, CellType, ClusterType } from './refs.js';

const MAX_CLUSTERS = 20;
const MAX_POINTS = 1000;

/** Each field asks about all the places of a request at once. */
interface Place {
  readonly point: Point;
  readonly region?: string;
}

function clustersAt(load: Loaders, { point, region }: Place): Promise<StoredCluster[]> {
  return load.atPoint(point, findDistrictsAt, region, async (db, points) =>
    (await findDistrictsAt(db, points, { region })).map((clusters) => clusters.slice(0, MAX_CLUSTERS)),
  );
}

const PlaceType = builder.objectRef<Place>('Place').implement({
  description: 'What kind of place a point is, by the current summaries.',
  fields: (t) => ({
    point: t.expose('point', { type: PointType, description: 'The point that was asked about.' }),
    name: t.string({
      nullable: true,
      description: 'The name of the most distinctive cluster here, or null outside all clusters.',
      resolve: async (place, _, { load }) => (await clustersAt(load, place)).at(0)?.name,
    }),
    label: t.string({
      nullable: true,
      description: 'The label of the most distinctive cluster here, or null outside all clusters.',
      resolve: async (place, _, { load }) => (await clustersAt(load, place)).at(0)?.label,
    }),
    categories: t.field({
      type: [CategoryType],
      description: 'The categories of all clusters here, most distinctive first.',
      async resolve(place, _, { load }) {
        const clusters = await clustersAt(load, place);
        const named = await Promise.all(
          clusters.map(async (cluster) =>
            load.categoriesNamed((await load.summaryOf(cluster)).datasetId, cluster.categories),
          ),
        );
        return named.flat().filter((category, i, all) => all.findIndex(({ slug }) => slug === category.slug) === i);
      },
    }),
    clusters: t.field({
      type: [ClusterType],
      description: `The clusters whose outline contains the point, highest lift first; ${MAX_CLUSTERS} at most.`,
      resolve: (place, _, { load }) => clustersAt(load, place),
    }),
    cell: t.field({
      type: CellType,
      nullable: true,
      description: 'The cell that contains the point, if it holds any venue.',
      resolve: async ({ point, region }, _, { load }) =>
        (await load.atPoint(point, findCellsAt, region, (db, points) => findCellsAt(db, points, { region }))).at(0),
    }),
    venues: listingField(t, Venues, 'Venues, nearest first.', ({ point, region }) => ({
      narrow: (asked) => ({ ...asked, region: region ?? asked.region, near: { ...asked.near, origin: EACH_POINT } }),
      point,
    })),
    profile: t.field({
      type: ProfileType,
      description: 'What the venues around it are like.',
      args: {
        radius: t.arg.float({
          required: true,
          defaultValue: PROFILE_RADIUS,
          description: 'How far to look, in metres.',
        }),
      },
      resolve: ({ point, region }, { radius }) => ({
        point,
        filter: { region, near: { origin: EACH_POINT, radius: checkRadius(radius) } } as const,
      }),
    }),
  }),
});

async function placesAt(
  context: Context,
  points: readonly Point[],
  region: string | null | undefined,
): Promise<Place[]> {
  const slug = region == null ? undefined : await regionSlugOf(context, region);
  return points.map((point) => ({ point, region: slug }));
}

const REGION = { description: 'The slug or name of the region to ask. By default all are asked.' };

builder.queryFields((t) => ({
  at: t.field({
    type: PlaceType,
    description: 'What kind of place is this?',
    args: { point: t.arg({ type: PointInput, required: true, description: 'Where.' }), region: t.arg.string(REGION) },
    resolve: async (_, { point, region }, context) => (await placesAt(context, [checkPoint(point)], region))[0],
  }),
  atMany: t.field({
    type: [PlaceType],
    description: 'What kind of place is each of these? One answer for each point, in their order.',
    args: {
      points: t.arg({ type: [PointInput], required: true, description: `Where; ${MAX_POINTS} points at most.` }),
      region: t.arg.string(REGION),
    },
    resolve(_, { points, region }, context) {
      if (points.length <= MAX_POINTS) return placesAt(context, points.map(checkPoint), region);
      throw new GeosummlyError(
        'LIMIT_EXCEEDED',
        `A request takes ${MAX_POINTS} points at most, not ${points.length}. Send the rest in another.`,
      );
    },
  }),
}));
