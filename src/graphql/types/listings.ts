import { CELLS, CLUSTERS, VENUES } from '../../db/listing/listings.js';
import { listingTypes } from '../listing-field.js';
import { CellType, ClusterType, VenueType } from './refs.js';

export const Clusters = listingTypes(ClusterType, CLUSTERS, {
  venueCount: 'Its number of venues.',
  surface: "Its share of the region's cells.",
  density: 'Its venues per km².',
  heterogeneity: 'The share of all categories that its label holds.',
  sse: 'Its spread; smallest first by default.',
  lift: 'How many times more common its categories are in it than in the region.',
  significance: 'Its corrected p-value; smallest first by default.',
});

export const Cells = listingTypes(CellType, CELLS, {
  venueCount: 'Its number of venues.',
  density: 'Its venues per km².',
});

export const Venues = listingTypes(VenueType, VENUES, { popularity: 'How well known it is.' });

export const DISTANCE = 'Metres from `filter.near`, if the list that it came from had one.';
