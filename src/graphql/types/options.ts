import type { MethodName } from '../../analysis/methods.js';
import { checkOptions, type SummarizeOptions } from '../../app/summaries/parameters.js';
import { builder } from '../builder.js';
import { enumValues } from '../enum-values.js';
import { withoutNulls } from '../inputs.js';

const Method = builder.enumType('Method', {
  description: 'A way to find districts.',
  values: enumValues<MethodName>({
    hotspots: 'Where a category is more common than chance allows. The default.',
    geosubclu: 'Cells of similar density, as in Rizzo et al. (2014).',
  }),
});

export const SummaryOptionsInput = builder.inputType('SummaryOptions', {
  description:
    'How to summarize. At most one of `grid`, `cellSize` and `h3` may be given; without any, the grid is chosen from the venues.',
  fields: (t) => ({
    method: t.field({ type: Method, description: 'How to find districts.' }),
    grid: t.int({ description: 'Cells along each side of the box.' }),
    cellSize: t.float({ description: 'The side of a cell, in metres.' }),
    h3: t.int({ description: 'An H3 resolution, from 0 to 15.' }),
    eps: t.float({ description: "GeoSubClu's radius." }),
    combination: t.int({ description: "The most categories in one of GeoSubClu's clusters." }),
    level: t.int({ description: 'The level of the taxonomy to label districts with: 1 (the default) or 2.' }),
    seed: t.int({ description: 'The seed of anything random.' }),
  }),
});

export function checkSummaryOptions(
  input: typeof SummaryOptionsInput.$inferInput | null | undefined,
): SummarizeOptions {
  const options = withoutNulls(input ?? {}) as SummarizeOptions;
  checkOptions(options);
  return options;
}
