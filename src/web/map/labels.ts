import type { District } from './summary-data.js';

/** The built-in categories in one word, so that more labels fit on the map. */
const SHORT = new Map(
  Object.entries({
    'Arts & Entertainment': 'Arts',
    'College & University': 'University',
    'Nightlife Spot': 'Nightlife',
    'Outdoors & Recreation': 'Outdoors',
    'Professional & Other Places': 'Professional',
    'Shop & Service': 'Shops',
    'Travel & Transport': 'Travel',
  }),
);

export function shortLabel({ label, categories }: District): string {
  const names = categories.map(({ name }) => name);
  return label === names.join(', ') ? names.map((name) => SHORT.get(name) ?? name).join(' + ') : label;
}
