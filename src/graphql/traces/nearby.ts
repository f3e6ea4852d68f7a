import type { NearbyProvider, NearbyRanking, NearbyVenue } from '../../types/traces.js';
import { builder } from '../builder.js';
import { enumValues } from '../enum-values.js';
import { PointType } from '../types/geography.js';

export const NearbyProviderType = builder.enumType('NearbyProvider', {
  description: "Who searches around a place. Its address and key are the operator's settings.",
  values: enumValues<NearbyProvider>({
    google: 'Google Places. Its terms forbid showing results on any map but its own.',
    yelp: 'Yelp.',
    foursquare: 'Foursquare Places.',
  }),
});

export const NearbyRankingType = builder.enumType('NearbyRanking', {
  description: 'The order of a nearby search.',
  values: enumValues<NearbyRanking>({
    distance: 'Nearest first.',
    popularity: 'Best known first; at Yelp, by the number of reviews.',
  }),
});

export const NearbyVenueType = builder.objectRef<NearbyVenue & { attribution: string }>('NearbyVenue').implement({
  description:
    "A provider's venue. The server keeps nothing of it, and the terms let a client keep only `id` for good.",
  fields: (t) => ({
    id: t.exposeID('id', { description: "The provider's id." }),
    attribution: t.exposeString('attribution', { description: 'The credit to show with it, such as `Google Maps`.' }),
    name: t.exposeString('name', { nullable: true, description: 'Its name.' }),
    location: t.expose('location', { type: PointType, nullable: true, description: 'Where it is.' }),
    distance: t.exposeFloat('distance', { nullable: true, description: 'Metres from the place.' }),
    category: t.exposeString('category', {
      nullable: true,
      description: 'Its top-level category in the built-in taxonomy.',
    }),
    subcategory: t.exposeString('subcategory', { nullable: true, description: 'Its second-level category there.' }),
    providerCategory: t.exposeString('providerCategory', {
      nullable: true,
      description: "The provider's own word for it.",
    }),
  }),
});
