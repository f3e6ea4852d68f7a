import { address } from './values.js';

/** docs/providers.md describes them. */
export const SOURCE_SETTINGS = {
  cacheUrl: ['GEOSUMMLY_CACHE_URL', address(/^(rediss?|memcache):$/, 'redis://localhost:6379').optional()],
} as const;
