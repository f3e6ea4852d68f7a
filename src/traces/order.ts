import { GeosummlyError } from '../errors.js';
import { blankFixes, firstFixes, type Fixes } from './fixes.js';

const RADIX = 2048;
/** The range of a `Date`. */
const MAX_TIME = 8.64e15;

/** Sorts by time, and keeps one of the fixes that have the same time and position. */
export function orderFixes({ times, longitudes, latitudes }: Fixes): Fixes {
  for (let i = 0; i < times.length; i++) {
    if (!(Math.abs(times[i]) < MAX_TIME && Math.abs(longitudes[i]) <= 180 && Math.abs(latitudes[i]) <= 90))
      throw new GeosummlyError('BAD_INPUT', `Fix ${i + 1} has no valid time, or no position on Earth.`);
  }
  const order = timeOrder(times);
  const ordered = blankFixes(times.length);
  const atThisTime = new Set<string>();
  let count = 0;
  for (let k = 0; k < order.length; k++) {
    const i = order[k];
    if (times[i] === times[order[k - 1]] || times[i] === times[order[k + 1]]) {
      if (times[i] !== times[order[k - 1]]) atThisTime.clear();
      if (atThisTime.size === atThisTime.add(`${longitudes[i]} ${latitudes[i]}`).size) continue;
    }
    ordered.times[count] = times[i];
    ordered.longitudes[count] = longitudes[i];
    ordered.latitudes[count++] = latitudes[i];
  }
  return firstFixes(ordered, count);
}

/** A radix sort on whole milliseconds, so that a shuffled trace takes linear time too. */
function timeOrder(times: Float64Array): Uint32Array {
  let [order, spare] = [new Uint32Array(times.length), new Uint32Array(times.length)];
  let [first, last, isSorted] = [Infinity, -Infinity, true];
  for (let i = 0; i < times.length; i++) {
    order[i] = i;
    isSorted &&= times[i] >= last;
    first = Math.min(first, times[i]);
    last = Math.max(last, times[i]);
  }
  if (isSorted) return order;
  const digits = new Uint16Array(times.length);
  for (let unit = 1; unit <= last - first; unit *= RADIX) {
    const starts = new Uint32Array(RADIX + 1);
    for (let i = 0; i < times.length; i++) starts[(digits[i] = ((times[i] - first) / unit) & (RADIX - 1)) + 1]++;
    for (let digit = 0; digit < RADIX; digit++) starts[digit + 1] += starts[digit];
    for (let k = 0; k < order.length; k++) spare[starts[digits[order[k]]]++] = order[k];
    [order, spare] = [spare, order];
  }
  return order;
}
