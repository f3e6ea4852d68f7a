export const PROVIDER_NAMES = ['overpass', 'foursquare', 'sparql', '3cixty'] as const;

export type ProviderName = (typeof PROVIDER_NAMES)[number];
