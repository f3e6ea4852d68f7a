import type {
  StoredCategory,
  StoredCell,
  StoredCluster,
  StoredRegion,
  StoredSummary,
  StoredVenue,
} from '../../types/stored.js';
import { builder } from '../builder.js';

// The types refer to each other, so they are named here and each gets its fields in its own file.

/** A row that may have been listed by its distance from a point. */
export type Found<Row> = Row & { readonly distance?: number | null };

export const RegionType = builder.objectRef<StoredRegion>('Region');
export const SummaryType = builder.objectRef<StoredSummary>('Summary');
export const CategoryType = builder.objectRef<StoredCategory>('Category');
export const ClusterType = builder.objectRef<Found<StoredCluster>>('Cluster');
export const CellType = builder.objectRef<Found<StoredCell>>('Cell');
export const VenueType = builder.objectRef<Found<StoredVenue>>('Venue');
