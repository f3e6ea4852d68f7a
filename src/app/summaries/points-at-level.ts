import type { Points } from '../../analysis/points.js';
import { UNCATEGORIZED, type Category, type VenueTable } from '../../types/venues.js';

/**
 * The venues as the analysis sees them, and the categories that its indices stand for. At level 2, a venue that has no
 * second-level category keeps its top-level one.
 */
export function pointsAtLevel(venues: VenueTable, level: 1 | 2): { points: Points; categories: Category[] } {
  const { taxonomy, longitudes, latitudes, focalLongitudes, focalLatitudes } = venues;
  const direct = new Set(level === 2 ? venues.categories : []);
  const parents = new Set(taxonomy.map((category) => category.parent));
  const categories = taxonomy.filter(({ slug, parent }, index) =>
    level === 1 ? parent === null : !parents.has(slug) || direct.has(index),
  );
  const indexOfSlug = new Map(categories.map(({ slug }, index) => [slug, index]));
  const indices = taxonomy.map(({ slug, parent }) => indexOfSlug.get(level === 1 ? (parent ?? slug) : slug) ?? -1);
  return {
    categories,
    points: {
      longitudes,
      latitudes,
      focalLongitudes,
      focalLatitudes,
      categories: venues.categories.map((category) => indices[category]),
      categoryCount: categories.length,
      unlabelled: indexOfSlug.get(UNCATEGORIZED.slug) ?? -1,
    },
  };
}
