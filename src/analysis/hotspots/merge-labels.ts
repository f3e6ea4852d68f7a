import type { District } from '../district.js';

type TestedDistrict = District & { readonly significance: number };

/** Districts become one when they share at least this part of the cells that they cover together. */
const MIN_JACCARD = 0.5;

/** Joins districts of different categories that cover mostly the same cells. They must come most prominent first, and stay so. */
export function mergeLabels(districts: readonly TestedDistrict[]): TestedDistrict[] {
  const groups: TestedDistrict[][] = [];
  const groupsAtRow: (number[] | undefined)[] = [];
  for (const district of districts) {
    const shared = new Map<number, number>();
    for (const row of district.rows)
      for (const group of groupsAtRow[row] ?? []) shared.set(group, (shared.get(group) ?? 0) + 1);
    // Each is compared with the group's first district, so that a chain of overlaps cannot drift.
    const [match] = [...shared].find(
      ([group, count]) =>
        count >= MIN_JACCARD * (groups[group][0].rows.length + district.rows.length - count) &&
        groups[group].every(({ categories }) => categories[0] !== district.categories[0]),
    ) ?? [groups.length];
    if (match === groups.length) for (const row of district.rows) (groupsAtRow[row] ??= []).push(match);
    (groups[match] ??= []).push(district);
  }
  return groups.map((group) => ({
    categories: group.flatMap(({ categories }) => categories),
    rows: group.length === 1 ? group[0].rows : Int32Array.from(new Set(group.flatMap(({ rows }) => [...rows]))).sort(),
    // Every label is a claim, so the weakest speaks for the cluster.
    significance: Math.max(...group.map(({ significance }) => significance)),
  }));
}
