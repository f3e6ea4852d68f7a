import { findingIn, scatterVenues } from '../evaluation/null-models.js';
import { hasShares, hotspots } from '../hotspots/hotspots.js';
import type { Method } from './method.js';

export const hotspotsMethod: Method = {
  description: 'Where a category is more common than chance allows. The default.',
  version: 2,
  options: {},
  defaults: () => ({}),

  adaptsTo: ({ categories }) => categories.some((category) => category !== categories[0]),
  emptyRows: 'gaps',
  shapeReach: 2.5,
  shape: 'outline',
  order: 'visiting',
  find: (tally, { version }) => hotspots(tally, version === 1),
  caveat(tally) {
    if (hasShares(tally)) return undefined;
    const consequence = 'so the clusters are the dense areas, and their lift compares density.';
    return tally.categoryTotals[tally.unlabelled] > 0
      ? { note: `The venues have no categories, ${consequence}`, label: 'Dense area' }
      : { note: `The venues have only one category, ${consequence}` };
  },

  // It finds nothing in noise, where the total is therefore 0.
  sseOfStructure: 'higher',
  /** It reads counts and not z, so the venues themselves are scattered. */
  uniformNull:
    (_, everyCell, points, { version }) =>
    (random) => {
      const tally = scatterVenues(everyCell, points, random);
      return findingIn(tally, hotspots(tally, version === 1));
    },
};
