import { mixOf, RegionMix, venueCountOf, type Level, type MixEntry } from '../../app/questions/mix.js';
import { tallyVenues } from '../../db/listing/tallies.js';
import { GeosummlyError } from '../../errors.js';
import type { VenueTally } from '../../types/stored.js';
import { builder } from '../builder.js';
import type { Loaders } from '../loaders.js';
import { checkFilter, FilterInput } from './filter.js';
import { CategoryType } from './refs.js';

const ProfileShare = builder.objectRef<MixEntry>('ProfileShare').implement({
  description: "One category's part in a profile.",
  fields: (t) => ({
    category: t.expose('category', { type: CategoryType, description: 'The category.' }),
    count: t.exposeInt('count', { description: 'Its venues here.' }),
    share: t.exposeFloat('share', { description: 'Its share of all venues here, from 0 to 1.' }),
    regionShare: t.exposeFloat('regionShare', { description: 'Its share of all venues in the region.' }),
    lift: t.exposeFloat('lift', {
      description: 'How many times more common it is here than in the region: `share` over `regionShare`.',
    }),
  }),
});

function checkLevel(level: number | null | undefined): Level {
  if (level == null || level === 1 || level === 2) return level ?? 1;
  throw new GeosummlyError('BAD_INPUT', `Categories have the levels 1 and 2, not ${level}.`);
}

async function loadMix(load: Loaders, tallies: readonly VenueTally[], level: Level): Promise<MixEntry[]> {
  const ids = [...new Set(tallies.map(({ datasetId }) => datasetId))];
  const regions = await Promise.all(
    ids.map(async (id) => [id, new RegionMix(await load.categories(id), level)] as const),
  );
  return mixOf(tallies, level, new Map(regions));
}

const ProfileType = builder.objectRef<{ tallies: VenueTally[] }>('Profile').implement({
  description: 'What the venues that a filter keeps are like.',
  fields: (t) => ({
    venueCount: t.int({ description: 'How many there are.', resolve: ({ tallies }) => venueCountOf(tallies) }),
    mix: t.field({
      type: [ProfileShare],
      description: 'Their categories, commonest first.',
      args: { level: t.arg.int({ defaultValue: 1, description: 'The level of the categories: 1 or 2.' }) },
      resolve: ({ tallies }, { level }, { load }) => loadMix(load, tallies, checkLevel(level)),
    }),
  }),
});

builder.queryField('profile', (t) =>
  t.field({
    type: ProfileType,
    description: 'What is this address like? What is in my polygon?',
    args: { filter: t.arg({ type: FilterInput, required: true, description: 'Which venues to describe.' }) },
    resolve: async (_, { filter }, { database }) => ({ tallies: await tallyVenues(database.orm, checkFilter(filter)) }),
  }),
);
