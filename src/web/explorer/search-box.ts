import type { Fields, Picked, SearchHit } from '../../client/index.js';
import { fill, h } from '../dom.js';
import { api } from './session.js';
import { alarm, row } from './widgets.js';

const HIT_FIELDS = {
  kind: true,
  name: true,
  point: { longitude: true, latitude: true },
  region: { slug: true, name: true },
  cluster: { id: true },
} as const satisfies Fields<SearchHit>;

export type Hit = Picked<SearchHit, typeof HIT_FIELDS>;

const PAUSE_MS = 180;
const SHOWN = 8;

export interface Search {
  readonly id: string;
  readonly label: string;
  /** Its hits come before those of other regions. */
  readonly region: () => string;
  readonly onChoose: (hit: Hit) => void;
}

/** Finds districts, venues and places by name, as one types. */
export function searchBox(search: Search): HTMLElement {
  return finder(search, async (text) => {
    const fields = {
      search: { $: `text: $text, region: $region, first: ${SHOWN}`, ...HIT_FIELDS },
    } as const;
    const ask = async (region: string | null): Promise<Hit[]> =>
      (await api().query(fields, { text: ['String!', text], region: ['String', region] })).search;
    const region = search.region();
    const [here, anywhere] = await Promise.all([region ? ask(region) : [], ask(null)]);
    const elsewhere = anywhere.filter((hit) => hit.region.slug !== region);
    // A region of that name is what was meant, wherever one is.
    return [
      ...elsewhere.filter(({ kind }) => kind === 'REGION'),
      ...here,
      ...elsewhere.filter(({ kind }) => kind !== 'REGION'),
    ];
  });
}

/** Finds districts alone, in all regions. */
export function districtSearchBox(search: Search): HTMLElement {
  const nodes = { id: true, name: true, region: HIT_FIELDS.region, centroid: HIT_FIELDS.point } as const;
  return finder(search, async (name) => {
    const { clusters } = await api().query(
      { clusters: { $: `filter: $filter, first: ${SHOWN}`, nodes } },
      { filter: ['Filter', { name }] },
    );
    return clusters.nodes.map(({ id, name, region, centroid }) => ({
      kind: 'DISTRICT',
      name,
      region,
      point: centroid,
      cluster: { id },
    }));
  });
}

function finder({ id, label, region, onChoose }: Search, find: (text: string) => Promise<Hit[]>): HTMLElement {
  const results = h('div', { className: 'results', ariaLive: 'polite' });
  let timer: ReturnType<typeof setTimeout> | undefined;
  const choose = (hit: Hit): void => {
    input.value = '';
    fill(results);
    onChoose(hit);
  };
  const hitRow = (hit: Hit): HTMLElement => {
    const where = hit.region.slug === region() || hit.kind === 'REGION' ? '' : ` in ${hit.region.name}`;
    return row(null, hit.name, hit.kind.toLowerCase() + where, { onclick: () => choose(hit) });
  };
  const look = async (): Promise<void> => {
    const text = input.value.trim();
    const content =
      text === ''
        ? null
        : await find(text).then(
            (hits) =>
              hits.length > 0
                ? h('ul', { className: 'rows', ariaLabel: 'Matches' }, hits.slice(0, SHOWN).map(hitRow))
                : h('p', { className: 'soft' }, 'Nothing has such a name.'),
            (error: unknown) => alarm(error),
          );
    // An answer to what has been typed over is dropped.
    if (input.value.trim() === text) fill(results, content);
  };
  const input = h('input', {
    id,
    type: 'search',
    placeholder: label,
    ariaLabel: label,
    autocomplete: 'off',
    oninput() {
      clearTimeout(timer);
      timer = setTimeout(() => void look(), PAUSE_MS);
    },
    onkeydown({ key }) {
      if (key === 'Enter') results.querySelector('button')?.click();
      if (key === 'ArrowDown') results.querySelector('button')?.focus();
    },
  });
  return h('div', { className: 'search' }, input, results);
}
