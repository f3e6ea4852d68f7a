import { haversine, unwrap } from '../analysis/sphere.js';
import { denseClusters } from './dense-clusters.js';
import { DAY, HOUR, indicesWhere, MINUTE, type Fixes } from './fixes.js';
import { median } from './median.js';
import { STATIONARY, type Steps } from './movement.js';
import { checkTraceOptions, DEFAULT_TRACE_OPTIONS, type TraceOptions } from './options.js';

export type PlaceKind = 'home' | 'work' | 'other';

export interface Place {
  /** From 1: home, work, then the others by their number of fixes. */
  readonly number: number;
  readonly kind: PlaceKind;
  /** The median of its cluster. */
  readonly longitude: number;
  readonly latitude: number;
}

export interface Places {
  readonly places: readonly Place[];
  /** For each fix, the number of its place, or 0. */
  readonly placeOfFix: Uint32Array;
}

/** Home and work take in the stationary fixes this near. */
export const REACH_METRES = 500;
const MAX_COMMUTE_METRES = 161_000;
/** Daily waits at one traffic light add up to a cluster, but not to a place. */
const SHORTEST_STAY = 5 * MINUTE;

/** Home, work and other places, by gSCAP's rules. `local` comes from `localTimes`. */
export function findPlaces(
  fixes: Fixes,
  { movements }: Steps,
  local: Float64Array,
  options: TraceOptions = {},
): Places {
  checkTraceOptions(options);
  const { eps = DEFAULT_TRACE_OPTIONS.eps, minFixes = DEFAULT_TRACE_OPTIONS.minFixes } = options;
  const { times, longitudes, latitudes } = fixes;
  const places: Place[] = [];
  const placeOfFix = new Uint32Array(times.length);

  const isFree = (i: number): boolean => movements[i] === STATIONARY && placeOfFix[i] === 0;
  const isBetween = (i: number, from: number, until: number): boolean => {
    const hour = (local[i] - Math.floor(local[i] / DAY) * DAY) / HOUR;
    return hour >= from && hour < until;
  };
  // 1 January 1970 was a Thursday.
  const isWeekday = (i: number): boolean => (((Math.floor(local[i] / DAY) + 3) % 7) + 7) % 7 < 5;
  const clustersOf = (counts: (i: number) => boolean): Uint32Array[] =>
    denseClusters(
      fixes,
      indicesWhere(times.length, (i) => isFree(i) && counts(i)),
      eps,
      minFixes,
    );
  const placeAt = (cluster: Uint32Array, kind: PlaceKind): Place => {
    const values = new Float64Array(cluster.length);
    for (let k = 0; k < cluster.length; k++) values[k] = unwrap(longitudes[cluster[k]], longitudes[cluster[0]]);
    const longitude = unwrap(median(values), 0);
    for (let k = 0; k < cluster.length; k++) values[k] = latitudes[cluster[k]];
    return { number: places.length + 1, kind, longitude, latitude: median(values) };
  };
  const settle = (place: Place, counts: (i: number) => boolean): void => {
    places.push(place);
    for (let i = 0; i < times.length; i++) {
      if (
        isFree(i) &&
        counts(i) &&
        haversine(place.longitude, place.latitude, longitudes[i], latitudes[i]) <= REACH_METRES
      )
        placeOfFix[i] = place.number;
    }
  };

  const nights = clustersOf((i) => !isBetween(i, 6, 20)).at(0);
  const home = nights && placeAt(nights, 'home');
  if (home) settle(home, () => true);

  const workdays = clustersOf((i) => isWeekday(i) && isBetween(i, 9, 18)).at(0);
  const work = workdays && placeAt(workdays, 'work');
  if (work && (!home || metresBetween(home, work) <= MAX_COMMUTE_METRES)) settle(work, (i) => isBetween(i, 8, 20));

  for (const cluster of clustersOf(() => true)) {
    if (!hasStay(times, cluster)) continue;
    const number = places.push(placeAt(cluster, 'other'));
    for (const i of cluster) placeOfFix[i] = number;
  }
  return { places, placeOfFix };
}

function hasStay(times: Float64Array, members: Uint32Array): boolean {
  for (let k = 1, start = 0; k < members.length; k++) {
    if (members[k] !== members[k - 1] + 1) start = k;
    if (times[members[k]] - times[members[start]] >= SHORTEST_STAY) return true;
  }
  return false;
}

function metresBetween(a: Place, b: Place): number {
  return haversine(a.longitude, a.latitude, b.longitude, b.latitude);
}

/** True of home and work, and of a place so near that it gives them away, such as the office late at night. */
export function revealsHomeOrWork(place: Place, all: readonly Place[]): boolean {
  return all.some((other) => other.kind !== 'other' && metresBetween(place, other) <= REACH_METRES);
}
