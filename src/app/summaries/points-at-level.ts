import type { Points } from '../../analysis/points.js';
import { UNCATEGORIZED, type Category, type VenueTable } from '../../types/venues.js';
import { kindsOf } from '../naming/venue-kinds.js';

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
      commercial: commercialCategories(venues, indices, categories),
    },
  };
}

/**
 * 1 for the categories that are commerce or leisure: by their own name, or else by most of their venues' second level.
 * Where that leaves none, as with words that are not understood, all are.
 */
function commercialCategories(
  venues: VenueTable,
  indices: readonly number[],
  categories: readonly Category[],
): Uint8Array {
  const kinds = kindsOf(venues.taxonomy);
  const majorities = new Int32Array(categories.length);
  for (const own of venues.categories) majorities[indices[own]] += kinds[own].isCommercial ? 1 : -1;
  const flags = Uint8Array.from(categories, (category, index) =>
    Number(kinds[venues.taxonomy.indexOf(category)].isCommercial ?? majorities[index] > 0),
  );
  return flags.includes(1) ? flags : flags.fill(1);
}
