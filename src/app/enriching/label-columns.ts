import { boxCentre, boxContains } from '../../analysis/box.js';
import { circleCounter } from '../../analysis/circle-counter.js';
import type { Point } from '../../analysis/sphere.js';
import type { CsvValue } from '../../csv.js';
import { compareText } from '../../text.js';
import { memberId } from '../../types/ids.js';
import type { StoredCluster } from '../../types/stored.js';
import type { Dataset } from '../../types/summaries.js';
import type { Level } from '../questions/mix.js';
import { pointsAtLevel } from '../summaries/points-at-level.js';

/** Six significant digits keep a large file small, and lose nothing that the counts do not still hold. */
const rounded = (value: number): number => Number(value.toPrecision(6));

export const DISTRICT_COLUMNS = ['district', 'district_label', 'district_lift', 'district_id'];

export function districtValues(district: StoredCluster | undefined): CsvValue[] {
  return district
    ? [district.name, district.label, rounded(district.lift), memberId(district)]
    : DISTRICT_COLUMNS.map(() => null);
}

export interface ProfileColumns {
  readonly names: readonly string[];
  /** Null where nothing is known: outside the region's box, with none of its venues in reach. */
  valuesAt(point: Point): CsvValue[] | null;
}

/** The figures of GraphQL's `profile`. They are counted in memory, because a table asks for far more circles than a query. */
export function profileColumns({ venues, box }: Dataset, level: Level, radius: number): ProfileColumns {
  const { points, categories } = pointsAtLevel(venues, level);
  const countsAround = circleCounter(points, boxCentre(box), radius);
  const inRegion = new Int32Array(categories.length);
  for (const category of points.categories) inRegion[category]++;
  const shown = categories
    .map(({ slug, name }, index) => ({ slug, name, index, regionShare: inRegion[index] / venues.ids.length }))
    .filter(({ regionShare }) => regionShare > 0)
    .sort((a, b) => compareText(a.slug, b.slug));
  const ofCategories = shown.flatMap(({ slug }) =>
    ['count', 'share', 'lift'].map((figure) => `${figure}_${slug.replaceAll('-', '_')}`),
  );

  return {
    names: ['venues_nearby', 'top_category', ...ofCategories],
    valuesAt(point) {
      const counts = countsAround(point);
      const total = counts.reduce((sum, count) => sum + count, 0);
      if (total === 0 && !boxContains(box, ...point)) return null;
      if (total === 0) return [0, null, ...shown.flatMap(() => [0, null, null])];
      const top = shown.reduce((best, category) => (counts[category.index] > counts[best.index] ? category : best));
      const values: CsvValue[] = [total, top.name];
      for (const { index, regionShare } of shown) {
        const share = counts[index] / total;
        values.push(counts[index], share && rounded(share), share && rounded(share / regionShare));
      }
      return values;
    },
  };
}
