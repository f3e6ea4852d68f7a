import { CELLS_OF_SUMMARY, CLUSTERS_OF_SUMMARY, VENUES_OF_DATASET } from '../../db/listing/relations.js';
import { builder } from '../builder.js';
import { connectionType, listConnection, newestFirst, pageArguments } from '../connection.js';
import { knownRegion } from '../known-values.js';
import { listingField } from '../listing-field.js';
import { BoxType } from './geography.js';
import { Cells, Clusters, Venues } from './listings.js';
import { CategoryType, RegionType, SummaryType } from './refs.js';
import { filterRegions, RegionFilterInput } from './region-filter.js';
import { ImportReportType, SourceType } from './source.js';

const RegionConnection = connectionType(RegionType);
const SummaryConnection = connectionType(SummaryType);

RegionType.implement({
  description: 'A named area with its venues.',
  fields: (t) => ({
    slug: t.exposeString('slug', { description: 'The name that identifies it in queries and addresses.' }),
    name: t.exposeString('name', { description: 'The name to show.' }),
    iri: t.string({
      description: 'Its address as linked data.',
      resolve: ({ slug }, _, { iris }) => iris.region(slug),
    }),
    updatedAt: t.expose('updatedAt', { type: 'DateTime', description: 'When it last changed.' }),
    bbox: t.field({
      type: BoxType,
      nullable: true,
      description: 'Its box. Null until it has venues.',
      resolve: async ({ datasetId }, _, { load }) => (datasetId ? (await load.dataset(datasetId)).box : null),
    }),
    boundary: t.field({
      type: 'GeoJSON',
      nullable: true,
      description: 'Its outline as a MultiPolygon, if it is more than a box.',
      resolve: ({ datasetId }, _, { load }) => (datasetId ? load.boundary(datasetId) : null),
    }),
    venueCount: t.int({
      description: 'How many venues it has.',
      resolve: async ({ datasetId }, _, { load }) => (datasetId ? (await load.dataset(datasetId)).venueCount : 0),
    }),
    sources: t.field({
      type: [SourceType],
      description: 'Where its venues came from, as far as that is known.',
      resolve: async ({ datasetId }, _, { load }) => (datasetId ? (await load.dataset(datasetId)).sources : []),
    }),
    importReport: t.expose('report', {
      type: ImportReportType,
      nullable: true,
      description: 'The report of its latest import.',
    }),
    categories: t.field({
      type: [CategoryType],
      description: 'Its top-level categories.',
      resolve: async ({ datasetId }, _, { load }) =>
        datasetId ? (await load.categories(datasetId)).filter(({ parent }) => parent === null) : [],
    }),
    summary: t.field({
      type: SummaryType,
      nullable: true,
      description: 'Its current summary.',
      resolve: ({ summaryId }, _, { load }) => (summaryId ? load.summary(summaryId) : null),
    }),
    summaries: t.field({
      type: SummaryConnection,
      description: 'All its summaries, newest first.',
      args: pageArguments(t.arg),
      resolve: async ({ slug }, args, { load }) => listConnection(await load.summariesOf(slug), args, newestFirst),
    }),
    clusters: listingField(t, Clusters, 'The clusters of its current summary.', ({ summaryId }) => ({
      relation: CLUSTERS_OF_SUMMARY,
      parent: { owner: summaryId ?? '', number: 0 },
    })),
    cells: listingField(t, Cells, 'The occupied cells of its current summary.', ({ summaryId }) => ({
      relation: CELLS_OF_SUMMARY,
      parent: { owner: summaryId ?? '', number: 0 },
    })),
    venues: listingField(t, Venues, 'Its venues, best known first.', ({ datasetId }) => ({
      relation: VENUES_OF_DATASET,
      parent: { owner: datasetId ?? '', number: 0 },
    })),
  }),
});

builder.queryFields((t) => ({
  region: t.field({
    type: RegionType,
    nullable: true,
    description: 'One region, or null if there is none of that slug.',
    args: { slug: t.arg.string({ required: true, description: 'Its slug, such as `montevideo`, or its name.' }) },
    resolve: (_, { slug }, context) => knownRegion(context, slug),
  }),
  regions: t.field({
    type: RegionConnection,
    description: 'The regions, by slug.',
    args: { filter: t.arg({ type: RegionFilterInput, description: 'Which to keep.' }), ...pageArguments(t.arg) },
    resolve: async (_, args, { load }) =>
      listConnection(await filterRegions(load, args.filter ?? {}), args, ({ slug }) => slug),
  }),
}));
