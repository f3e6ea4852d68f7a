import { CLUSTERS_OF_CELL, VENUES_OF_CELL } from '../../db/listing/relations.js';
import { builder } from '../builder.js';
import { listingField } from '../listing-field.js';
import { CategoryShareType } from './category.js';
import { Cells, Clusters, DISTANCE, Venues } from './listings.js';
import { CellType, SummaryType } from './refs.js';

CellType.implement({
  description: "One tile of a summary's grid. Empty cells are listed only where they are part of a cluster.",
  fields: (t) => ({
    id: t.exposeID('id', {
      description:
        'Unique within its summary. On a square grid it counts from 1, row by row from the north-west corner; on an H3 grid it is the H3 index.',
    }),
    shape: t.expose('shape', { type: 'GeoJSON', description: 'Its outline. A Polygon.' }),
    area: t.exposeFloat('area', { description: 'In km².' }),
    distance: t.exposeFloat('distance', { nullable: true, description: DISTANCE }),
    venueCount: t.exposeInt('venueCount', { description: 'How many venues it holds.' }),
    density: t.float({ description: 'Its venues per km².', resolve: ({ venueCount, area }) => venueCount / area }),
    mix: t.field({
      type: [CategoryShareType],
      description: 'Its count and density for each category that it holds, most frequent first.',
      async resolve(cell, _, { load }) {
        const categories = await load.categoriesNamed((await load.summaryOf(cell)).datasetId, cell.categories);
        return categories.map((category, i) => ({
          category,
          count: cell.counts[i],
          total: cell.venueCount,
          area: cell.area,
        }));
      },
    }),
    summary: t.field({
      type: SummaryType,
      description: 'The summary whose grid it is part of.',
      resolve: (cell, _, { load }) => load.summaryOf(cell),
    }),
    clusters: listingField(t, Clusters, 'The clusters that it is part of.', (parent) => ({
      relation: CLUSTERS_OF_CELL,
      parent,
    })),
    venues: listingField(t, Venues, 'Its venues, best known first.', (parent) => ({
      relation: VENUES_OF_CELL,
      parent,
    })),
  }),
});

builder.queryField('cells', (t) =>
  listingField(
    t,
    Cells,
    "Occupied cells of every region's current summary, or of the summary that the filter names.",
    () => ({}),
  ),
);
