import { checkBox } from '../../analysis/box.js';
import type { Filter } from '../../db/listing/filter.js';
import { GeosummlyError } from '../../errors.js';
import { SHAPES, type ShapeName } from '../../types/shapes.js';
import { builder } from '../builder.js';
import { enumValues } from '../enum-values.js';
import { BoxInput, checkPoint, PointInput } from './geography.js';

const CategoryMatch = builder.enumType('CategoryMatch', {
  description: 'How a list of categories is matched.',
  values: { ANY: { description: 'It has at least one of them.' }, ALL: { description: 'It has every one of them.' } },
});

const ClusterShape = builder.enumType('ClusterShape', {
  description: 'A shape of a cluster.',
  values: enumValues<ShapeName>(SHAPES),
});

const NearInput = builder.inputType('NearInput', {
  description:
    'A point to measure from. Distances are metres on the sphere to the nearest part of a shape, 0 inside it.',
  fields: (t) => ({
    point: t.field({ type: PointInput, required: true, description: 'Where to measure from.' }),
    radius: t.float({ description: 'Keep only what lies within this many metres.' }),
  }),
});

export const FilterInput = builder.inputType('Filter', {
  description: 'Chooses clusters, cells or venues. Every part that is given must hold.',
  fields: (t) => ({
    region: t.string({ description: "A region's slug. Without `summary`, its current summary and venues are meant." }),
    summary: t.id({ description: 'The id of a summary, current or not.' }),
    categories: t.stringList({ description: 'Category slugs, such as `nightlife-spot`. An empty list is no filter.' }),
    match: t.field({ type: CategoryMatch, defaultValue: 'ANY', description: 'How `categories` is matched.' }),
    shape: t.field({
      type: ClusterShape,
      description: 'The shape of a cluster that `bbox`, `contains`, `near` and `intersects` test: by default its hull.',
    }),
    bbox: t.field({ type: BoxInput, description: 'Keep what meets this box.' }),
    contains: t.field({ type: PointInput, description: 'Keep what contains this point.' }),
    near: t.field({
      type: NearInput,
      description: 'Gives each result a `distance`, and puts the nearest first unless `orderBy` is given.',
    }),
    intersects: t.field({ type: 'GeoJSON', description: 'Keep what meets this geometry.' }),
  }),
});

export function checkFilter(input: typeof FilterInput.$inferInput | null | undefined): Filter {
  const { region, summary, categories, match, shape, bbox, contains, near, intersects } = input ?? {};
  if ([region, summary, ...(categories ?? [])].some((text) => text && /\0|\p{Cs}/u.test(text))) {
    throw new GeosummlyError('BAD_INPUT', 'A slug or id in the filter holds a character that none can have.');
  }
  if (near?.radius != null && near.radius < 0)
    throw new GeosummlyError('BAD_INPUT', `A radius cannot be ${near.radius} metres.`);
  return {
    region: region ?? undefined,
    summary: summary ?? undefined,
    categories: categories?.length ? { slugs: categories, all: match === 'ALL' } : undefined,
    shape: shape ?? undefined,
    box: bbox ? checkBox(bbox) : undefined,
    contains: contains ? checkPoint(contains) : undefined,
    near: near ? { point: checkPoint(near.point), radius: near.radius ?? undefined } : undefined,
    intersects: intersects ?? undefined,
  };
}
