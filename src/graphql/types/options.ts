import { METHOD_NAMES, methodNamed, optionsOf } from '../../analysis/methods/methods.js';
import { checkOptions, type SummarizeOptions } from '../../app/summaries/parameters.js';
import { builder } from '../builder.js';
import { enumValues } from '../enum-values.js';
import { withoutNulls } from '../inputs.js';

const Method = builder.enumType('Method', {
  description: 'A way to find districts.',
  values: enumValues(Object.fromEntries(METHOD_NAMES.map((name) => [name, methodNamed(name).description]))),
});

export const SummaryOptionsInput = builder.inputType('SummaryOptions', {
  description:
    'How to summarize. At most one of `grid`, `cellSize` and `h3` may be given; without any, the grid is chosen from the venues.',
  fields: (t) => ({
    method: t.field({ type: Method, description: 'How to find districts.' }),
    grid: t.int({ description: 'Cells along each side of the box.' }),
    cellSize: t.float({ description: 'The side of a cell, in metres.' }),
    h3: t.int({ description: 'An H3 resolution, from 0 to 15.' }),
    ...Object.fromEntries(
      optionsOf(...METHOD_NAMES).map(([name, { description, type }]) => [
        name,
        t.field({ type: type === 'count' ? 'Int' : 'Float', description: `${description}.` }),
      ]),
    ),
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
