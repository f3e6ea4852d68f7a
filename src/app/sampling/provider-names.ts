export const PROVIDER_NAMES = ['overpass', 'overture', 'foursquare', 'sparql', '3cixty'] as const;

export type ProviderName = (typeof PROVIDER_NAMES)[number];
