import { customType } from 'drizzle-orm/pg-core';

/** drizzle's own `geometry()` ignores type and SRID. Values pass as GeoJSON, through the functions in `geometry.ts`. */
export const geometry = customType<{
  data: string;
  config: { type: 'Point' | 'Polygon' | 'MultiPolygon' };
  configRequired: true;
}>({ dataType: ({ type }) => `geometry(${type},4326)` });
