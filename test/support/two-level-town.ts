import { town, type TestVenue } from './cities.js';

const KINDS = { Food: ['Café', 'Pizzeria', ''], 'Shop & Service': ['Bakery', 'Florist'] };

/** A town in which food and shops have a second level. A third of the food has none. */
export function twoLevelTown(options = {}): (TestVenue & { subcategory: string })[] {
  return town(options).map((venue, i) => {
    const kinds = KINDS[venue.category] ?? [''];
    return { ...venue, subcategory: kinds[i % kinds.length] };
  });
}
