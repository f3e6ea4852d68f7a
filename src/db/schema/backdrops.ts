import { boolean, index, json, jsonb, pgTable, text } from 'drizzle-orm/pg-core';
import type { BackdropFeature } from '../../types/backdrop.js';
import type { Source } from '../../types/venues.js';
import { datasets } from './regions.js';

/** A backdrop is bounded in size and always read whole, so it is one value. */
export const backdrops = pgTable(
  'backdrops',
  {
    datasetId: text('dataset_id')
      .primaryKey()
      .references(() => datasets.id, { onDelete: 'cascade' }),
    id: text('id').notNull(),
    hasStreets: boolean('has_streets').notNull(),
    sources: jsonb('sources').$type<readonly Source[]>().notNull(),
    features: json('features').$type<readonly BackdropFeature[]>().notNull(),
  },
  (table) => [index('backdrops_id').on(table.id)],
);
