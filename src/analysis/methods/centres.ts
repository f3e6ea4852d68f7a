import { centres } from '../centres/centres.js';
import { findingIn, scatterVenues } from '../evaluation/null-models.js';
import type { Method } from './method.js';

export const centresMethod: Method = {
  description: 'High streets and town centres: where commerce and leisure are unusually dense, whatever their mix.',
  version: 1,
  options: {},
  defaults: () => ({}),

  adaptsTo: () => true,
  emptyRows: 'gaps',
  shapeReach: 2.5,
  shape: 'outline',
  order: 'found',
  find: centres,
  caveat: ({ commercial }) =>
    commercial.every((flag) => flag === 1)
      ? { note: 'No category could be told apart from commerce and leisure, so all venues count towards centres.' }
      : undefined,

  sseOfStructure: 'higher',
  uniformNull: (_, everyCell, points) => (random) => {
    const tally = scatterVenues(everyCell, points, random);
    return findingIn(tally, centres(tally));
  },
};
