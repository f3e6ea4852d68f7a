import { discover } from './discovery.js';
import type { District } from './district.js';
import { geosubclu, type GeoSubCluParameters } from './geosubclu.js';
import { densityMatrix, normalizedMatrix } from './matrices.js';
import type { Tally } from './tally.js';

/** A method with every parameter settled, as plain data. */
export type MethodSpec = { readonly name: 'geosubclu' } & GeoSubCluParameters;
export type MethodName = MethodSpec['name'];

export const METHOD_NAMES = ['geosubclu'] as const satisfies MethodName[];
export const DEFAULT_METHOD: MethodName = 'geosubclu';

export function findDistricts(tally: Tally, method: MethodSpec): District[] {
  const { layout } = tally;
  const density = densityMatrix(tally);
  return geosubclu(layout, normalizedMatrix(density, layout.cellCount), discover(density, layout.cellCount), method);
}
