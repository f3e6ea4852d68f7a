import type { Point } from '../../analysis/sphere.js';
import { CELLS, CLUSTERS } from '../../db/listing/listings.js';
import type { StoredCell, StoredCluster } from '../../types/stored.js';
import { builder } from '../builder.js';
import { connect, listingField } from '../listing-field.js';
import { checkFilter } from './filter.js';
import { checkPoint, PointInput } from './geography.js';
import { Venues } from './listings.js';
import { CategoryType, CellType, ClusterType } from './refs.js';

const MAX_CLUSTERS = 20;

interface Place {
  readonly point: Point;
  readonly region?: string;
  readonly clusters: readonly StoredCluster[];
  readonly cell: StoredCell | null;
}

const PlaceType = builder.objectRef<Place>('Place').implement({
  description: 'What kind of place a point is, by the current summaries.',
  fields: (t) => ({
    name: t.string({
      nullable: true,
      description: 'The name of the most distinctive cluster here, or null outside all clusters.',
      resolve: ({ clusters }) => clusters.at(0)?.name,
    }),
    label: t.string({
      nullable: true,
      description: 'The label of the most distinctive cluster here, or null outside all clusters.',
      resolve: ({ clusters }) => clusters.at(0)?.label,
    }),
    categories: t.field({
      type: [CategoryType],
      description: 'The categories of all clusters here, most distinctive first.',
      async resolve({ clusters }, _, { load }) {
        const named = await Promise.all(
          clusters.map(async (cluster) =>
            load.categoriesNamed((await load.summaryOf(cluster)).datasetId, cluster.categories),
          ),
        );
        return named.flat().filter((category, i, all) => all.findIndex(({ slug }) => slug === category.slug) === i);
      },
    }),
    clusters: t.expose('clusters', {
      type: [ClusterType],
      description: `The clusters whose outline contains the point, highest lift first; ${MAX_CLUSTERS} at most.`,
    }),
    cell: t.expose('cell', {
      type: CellType,
      nullable: true,
      description: 'The cell that contains the point, if it holds any venue.',
    }),
    venues: listingField(t, Venues, 'Venues, nearest first.', ({ point, region }) => ({
      filter: { near: { point }, ...(region !== undefined && { region }) },
    })),
  }),
});

builder.queryField('at', (t) =>
  t.field({
    type: PlaceType,
    description: 'What kind of place is this?',
    args: {
      point: t.arg({ type: PointInput, required: true, description: 'Where.' }),
      region: t.arg.string({ description: 'The slug of the region to ask. By default all are asked.' }),
    },
    async resolve(_, args, context) {
      const filter = checkFilter({ region: args.region, contains: args.point, shape: 'outline' });
      const [clusters, cells] = await Promise.all([
        connect(context, CLUSTERS, {}, filter, { first: MAX_CLUSTERS, orderBy: { field: 'lift' } }).page(),
        connect(context, CELLS, {}, filter, { first: 1 }).page(),
      ]);
      return {
        point: checkPoint(args.point),
        region: filter.region,
        clusters: clusters.nodes,
        cell: cells.nodes.at(0) ?? null,
      };
    },
  }),
);
