import { discover } from './discovery.js';
import type { District } from './district.js';
import { geosubclu, type GeoSubCluParameters } from './geosubclu.js';
import { hotspots } from './hotspots/hotspots.js';
import { densityMatrix, normalizedMatrix } from './matrices.js';
import type { EmptyRows, Tally } from './tally.js';

/** A method with every parameter settled, as plain data. */
export type MethodSpec =
  { readonly name: 'hotspots'; readonly version: number } | ({ readonly name: 'geosubclu' } & GeoSubCluParameters);
export type MethodName = MethodSpec['name'];

export const METHOD_NAMES = ['hotspots', 'geosubclu'] as const satisfies MethodName[];
export const DEFAULT_METHOD: MethodName = 'hotspots';

/** The empty cells that a method's layout needs rows for. */
export function emptyRowsFor({ name }: MethodSpec): EmptyRows {
  return name === 'hotspots' ? 'gaps' : 'none';
}

/** In cell widths; see `describeDistricts`. GeoSubClu's hulls are the paper's. */
export function hullReachFor({ name }: MethodSpec): number {
  return name === 'hotspots' ? 2.5 : Infinity;
}

export function findDistricts(tally: Tally, method: MethodSpec): District[] {
  if (method.name === 'hotspots') return hotspots(tally);
  const { layout } = tally;
  const density = densityMatrix(tally);
  return geosubclu(layout, normalizedMatrix(density, layout.cellCount), discover(density, layout.cellCount), method);
}
