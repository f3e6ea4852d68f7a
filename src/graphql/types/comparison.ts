import { findChanges, similarityTo, type Change, type ChangeKind } from '../../analysis/comparison.js';
import { findClusterFigures, findOverlaps, type ClusterMix } from '../../db/comparison.js';
import { CLUSTERS } from '../../db/listing/listings.js';
import { GeosummlyError } from '../../errors.js';
import type { MemberKey } from '../../types/ids.js';
import type { StoredCluster } from '../../types/stored.js';
import { builder } from '../builder.js';
import { pageSize } from '../connection.js';
import type { Context } from '../context.js';
import { enumValues } from '../enum-values.js';
import { knownRegion } from '../known-values.js';
import { present, type Loaders } from '../loaders.js';
import { ClusterType } from './refs.js';

const clusterAt = async (load: Loaders, key: MemberKey): Promise<StoredCluster> =>
  present(await load.row(CLUSTERS, key));

interface Alike {
  readonly key: MemberKey;
  readonly similarity: number;
}

export const SimilarCluster = builder.objectRef<Alike>('SimilarCluster').implement({
  description: 'A cluster that is like another, or like a profile.',
  fields: (t) => ({
    cluster: t.field({
      type: ClusterType,
      description: 'The cluster.',
      resolve: ({ key }, _, { load }) => clusterAt(load, key),
    }),
    similarity: t.exposeFloat('similarity', {
      description:
        'The Bhattacharyya coefficient of the two mixes: 0 with no category in common, 1 with the same shares.',
    }),
  }),
});

export const SIMILAR_ARGUMENTS = builder.args((t) => ({
  first: t.int({ required: true, defaultValue: 5, description: 'How many.' }),
  region: t.string({ description: 'The slug or name of the region to look in. By default, all.' }),
}));

/** The clusters of current summaries by falling similarity, without those that have none. */
export async function mostAlike(
  context: Context,
  { first, region }: { first: number; region?: string | null },
  similarityOf: (cluster: ClusterMix) => number,
): Promise<Alike[]> {
  const slug = region ? (await knownRegion(context, region))?.slug : undefined;
  return (await context.load.currentMixes())
    .filter((cluster) => !region || cluster.region === slug)
    .map((key) => ({ key, similarity: similarityOf(key) }))
    .filter(({ similarity }) => similarity > 0)
    .sort((a, b) => b.similarity - a.similarity)
    .slice(0, pageSize({ first }));
}

builder.objectField(ClusterType, 'similar', (t) =>
  t.field({
    type: [SimilarCluster],
    description: 'The clusters of current summaries whose mix of categories is most like its own, most alike first.',
    args: SIMILAR_ARGUMENTS,
    resolve({ owner, number, mix }, args, context) {
      const similarity = similarityTo(mix);
      return mostAlike(context, args, (other) =>
        other.owner === owner && other.number === number ? 0 : similarity(other.mix),
      );
    },
  }),
);

const ChangeKindType = builder.enumType('ChangeKind', {
  description: 'What became of a district.',
  values: enumValues<ChangeKind>({
    appeared: 'Only the later summary has it.',
    vanished: 'Only the earlier summary has it.',
    grew: 'Its area is at least 1.25 times what it was.',
    shrank: 'Its area was at least 1.25 times what it is.',
    stable: 'Its area changed by less.',
  }),
});

const ChangeType = builder.objectRef<Change & { from: string; to: string }>('Change').implement({
  description:
    'A district in two summaries. Clusters are the same district if they share a category and 30% of the smaller one.',
  fields: (t) => ({
    kind: t.expose('kind', { type: ChangeKindType, description: 'What became of it.' }),
    before: t.field({
      type: [ClusterType],
      description: 'Its clusters in the earlier summary: several if they have merged since.',
      resolve: ({ from, before }, _, { load }) => before.map((number) => clusterAt(load, { owner: from, number })),
    }),
    after: t.field({
      type: [ClusterType],
      description: 'Its clusters in the later summary: several if it has split.',
      resolve: ({ to, after }, _, { load }) => after.map((number) => clusterAt(load, { owner: to, number })),
    }),
    areaBefore: t.exposeFloat('areaBefore', { description: 'The km² of `before`.' }),
    areaAfter: t.exposeFloat('areaAfter', { description: 'The km² of `after`.' }),
  }),
});

builder.queryField('changes', (t) =>
  t.field({
    type: [ChangeType],
    description:
      'What appeared, vanished, grew or shrank between two summaries of a region, the largest change first. Their grids may differ.',
    args: {
      from: t.arg.id({ required: true, description: 'The id of the earlier summary.' }),
      to: t.arg.id({ required: true, description: 'The id of the later summary.' }),
      kinds: t.arg({ type: [ChangeKindType], description: 'Only these kinds. By default, all but STABLE.' }),
      first: t.arg.int({ required: true, defaultValue: 100, description: 'How many at most.' }),
    },
    async resolve(_, { from, to, kinds, first }, { load, database }) {
      const [earlier, later] = await Promise.all([load.summary(from), load.summary(to)]);
      if (!earlier || !later) throw new GeosummlyError('NOT_FOUND', `There is no summary "${earlier ? to : from}".`);
      if (earlier.regionSlug !== later.regionSlug) {
        throw new GeosummlyError(
          'BAD_INPUT',
          `These summaries are of different regions, "${earlier.regionSlug}" and "${later.regionSlug}".`,
        );
      }
      const areasOf = async (id: string): Promise<Map<number, number>> =>
        new Map(
          (await load.rows(findClusterFigures, ({ owner }) => owner, id)).map(({ number, venueCount, density }) => [
            number,
            venueCount / density,
          ]),
        );
      return findChanges(...(await Promise.all([areasOf(from), areasOf(to), findOverlaps(database.orm, from, to)])))
        .filter(({ kind }) => (kinds ? kinds.includes(kind) : kind !== 'stable'))
        .slice(0, pageSize({ first }))
        .map((change) => ({ ...change, from, to }));
    },
  }),
);
