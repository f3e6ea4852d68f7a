import type { District } from '../district.js';

type TestedDistrict = District & { readonly significance: number };
/** Districts of different categories that become one. */
type Group = TestedDistrict[];

/** Districts become one when they share at least this part of the cells that they cover together. */
const MIN_JACCARD = 0.5;

/**
 * Joins districts of different categories that cover mostly the same cells. They must come most prominent first, and stay
 * so. Unless they `mayOverlap`, no join is made that would carry a category onto the cells of another of its districts.
 */
export function mergeLabels(districts: readonly TestedDistrict[], mayOverlap: boolean): TestedDistrict[] {
  const groups: Group[] = [];
  const groupsAtRow: (Group[] | undefined)[] = [];
  const claims = new Claims(districts);
  for (const district of districts) {
    const match = alikeGroups(district, groupsAtRow).find((group) => mayOverlap || claims.allow([...group, district]));
    if (match) {
      match.push(district);
      claims.extend(match);
    } else {
      const group = [district];
      groups.push(group);
      for (const row of district.rows) (groupsAtRow[row] ??= []).push(group);
    }
  }
  return groups.map((group) => ({
    categories: group.flatMap(({ categories }) => categories),
    rows: group.length === 1 ? group[0].rows : Int32Array.from(rowsOf(group)).sort(),
    // Every label is a claim, so the weakest speaks for the cluster.
    significance: Math.max(...group.map(({ significance }) => significance)),
  }));
}

/** A district is compared with each group's first, so that a chain of overlaps cannot drift. */
function alikeGroups({ rows, categories }: TestedDistrict, groupsAtRow: readonly (Group[] | undefined)[]): Group[] {
  const sharedRows = new Map<Group, number>();
  for (const row of rows) {
    for (const group of groupsAtRow[row] ?? []) sharedRows.set(group, (sharedRows.get(group) ?? 0) + 1);
  }
  return [...sharedRows]
    .filter(([group, shared]) => shared >= MIN_JACCARD * (group[0].rows.length + rows.length - shared))
    .map(([group]) => group)
    .filter((group) => group.every((member) => member.categories[0] !== categories[0]));
}

function rowsOf(group: Group): Set<number> {
  return new Set(group.flatMap(({ rows }) => [...rows]));
}

/** For each category: the district that holds each row. */
class Claims {
  private readonly holders = new Map<number, Map<number, TestedDistrict>>();

  constructor(districts: readonly TestedDistrict[]) {
    for (const district of districts) this.claim(district, district.rows);
  }

  allow(group: Group): boolean {
    const rows = [...rowsOf(group)];
    return group.every((member) => {
      const holders = this.holders.get(member.categories[0]);
      return rows.every((row) => (holders?.get(row) ?? member) === member);
    });
  }

  extend(group: Group): void {
    const rows = rowsOf(group);
    for (const member of group) this.claim(member, rows);
  }

  private claim(district: TestedDistrict, rows: Iterable<number>): void {
    const holders = this.holders.get(district.categories[0]) ?? new Map<number, TestedDistrict>();
    for (const row of rows) holders.set(row, district);
    this.holders.set(district.categories[0], holders);
  }
}
