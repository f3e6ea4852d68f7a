/**
 * From Okabe and Ito's and Paul Tol's sets, which stay apart with the common kinds of colour blindness. The built-in
 * categories keep their colours in every region. Ten are as many as anyone can tell apart, so labels carry the meaning too.
 */
const BUILT_IN = new Map(
  Object.entries({
    food: '#e69f00',
    'shop-service': '#0072b2',
    'nightlife-spot': '#882255',
    'outdoors-recreation': '#009e73',
    'arts-entertainment': '#cc79a7',
    'college-university': '#332288',
    'travel-transport': '#56b4e9',
    event: '#d55e00',
    residence: '#999933',
    'professional-other-places': '#5f6b7a',
  }),
);
export const NEUTRAL = '#5f6b7a';

/** A colour for each slug. Give them most important first: the first ones get the colours that are still free. */
export function colours(slugs: readonly string[]): (slug: string) => string {
  const all = [...BUILT_IN.values()];
  const free = all.filter((colour) => !slugs.some((slug) => BUILT_IN.get(slug) === colour));
  const turns = [...free, ...all.filter((colour) => !free.includes(colour))];
  const others = new Map(slugs.filter((slug) => !BUILT_IN.has(slug)).map((slug, i) => [slug, turns[i % turns.length]]));
  return (slug) => BUILT_IN.get(slug) ?? others.get(slug) ?? NEUTRAL;
}

/** The colour, dark enough for text on a light map. */
export function ink(colour: string): string {
  const channels = [1, 3, 5].map((at) => parseInt(colour.slice(at, at + 2), 16));
  const brightness = 0.3 * channels[0] + 0.59 * channels[1] + 0.11 * channels[2];
  return `rgb(${channels.map((channel) => Math.round(channel * Math.min(1, 72 / brightness))).join()})`;
}
