import { METHOD_NAMES } from '../../client/schema.js';
import { fill, h, type Child } from '../dom.js';
import { jobForm, tokenField } from './job-form.js';
import type { Scene } from './scene.js';
import { api, forget, type Page } from './session.js';
import { slugsOf } from './view.js';
import { choice, counted, field, notice, row, short, swatch, whole } from './widgets.js';

const LISTED_AT_FIRST = 25;

export function districtsPanel(page: Page, scene: Scene): Child {
  const { summary, districts } = scene;
  return [
    h(
      'p',
      { className: 'soft' },
      `${counted(summary.districts.length, 'district')} from ${counted(summary.venueCount, 'venue')}. Each is labelled with what stands out there; zoom in for the smaller ones.`,
    ),
    summary.notes.map((note) => notice(note)),
    summary.legend.length > 0 && legend(page, scene),
    h('h3', {}, 'View'),
    switches(page, scene),
    h('h3', {}, `Districts (${whole(districts.length)})`),
    districts.length === 0 ? notice('No district matches these choices.') : districtList(page, scene, LISTED_AT_FIRST),
  ];
}

function legend({ view, go }: Page, { summary }: Scene): Child {
  const chosen = slugsOf(view);
  const toggle = (slug: string): void =>
    go({ categories: (chosen.includes(slug) ? chosen.filter((other) => other !== slug) : [...chosen, slug]).join() });
  return [
    h(
      'h3',
      { className: 'spread' },
      'Categories',
      h(
        'button',
        { className: 'link', hidden: chosen.length === 0, onclick: () => go({ categories: '' }) },
        'Show all',
      ),
    ),
    h(
      'ul',
      { className: `rows legend${chosen.length > 0 ? ' filtered' : ''}`, ariaLabel: 'Filter by category' },
      summary.legend.map(({ slug, name, count }) =>
        row(swatch(summary.colourOf(slug)), name, whole(count), {
          id: `category-${slug}`,
          ariaPressed: String(chosen.includes(slug)),
          onclick: () => toggle(slug),
        }),
      ),
    ),
  ];
}

function switches({ view, go }: Page, { region, summary, density }: Scene): Child {
  const runs = region.summaries.nodes;
  const nameOf = ({ method, clusterCount, createdAt }: (typeof runs)[number]): string =>
    runs.filter((run) => run.method === method).length > 1
      ? `${method}, ${counted(clusterCount, 'district')}, ${createdAt.slice(0, 10)}`
      : method;
  const missing: string[] = METHOD_NAMES.filter((method) => runs.every((run) => run.method !== method));
  const offer = h('div');
  const chooseRun = (value: string): void =>
    missing.includes(value)
      ? fill(offer, runForm(value, region.slug, go))
      : go({ summary: value === region.summary?.id ? '' : value, cluster: '' });
  const categories = summary.legend.map(({ slug, name }) => [slug, name] as const);
  return [
    h(
      'div',
      { className: 'pair' },
      field(
        'Method',
        choice(
          'method',
          [
            ...runs.map((run) => [run.id, nameOf(run)] as const),
            ...missing.map((method) => [method, `${method} (not run yet)`] as const),
          ],
          summary.id,
          chooseRun,
        ),
      ),
      field(
        'Selection',
        choice(
          'selection',
          [
            ['', 'All districts'],
            ['pareto', 'Pareto front'],
            ['linear', 'Linear top ten'],
          ],
          view.selection,
          (selection) => go({ selection }),
        ),
      ),
      field(
        'Shape',
        choice(
          'shape',
          [
            ['', 'Hull'],
            ['footprint', 'Footprint'],
          ],
          view.shape,
          (shape) => go({ shape }),
        ),
      ),
      field(
        'Density by cell',
        choice('density', [['', 'None'], ...categories], view.density, (slug) => go({ density: slug })),
      ),
    ),
    offer,
    density && [
      h('div', { className: 'ramp', style: { '--colour': summary.colourOf(density.slug) } }),
      h(
        'div',
        { className: 'spread soft' },
        h('span', {}, '0'),
        h('span', {}, `${short(density.max)} or more venues per km²`),
      ),
    ],
  ];
}

function runForm(method: string, slug: string, go: Page['go']): HTMLElement {
  const explanation = h(
    'p',
    { className: 'soft' },
    "The new summary becomes the region's current one. This one is kept.",
  );
  const fields = { summarize: { $: 'region: $slug, options: $options', job: { id: true } } } as const;
  return jobForm([explanation, tokenField()], `Run ${method}`, {
    start: async () =>
      (
        await api().mutate(fields, {
          slug: ['String!', slug],
          options: ['SummaryOptions', { method: method.toUpperCase() }],
        })
      ).summarize.job.id,
    done() {
      forget();
      go({ summary: '', cluster: '' });
    },
  });
}

function districtList(page: Page, scene: Scene, count: number): HTMLElement {
  const { summary, districts } = scene;
  const more = (): void => {
    const longer = districtList(page, scene, 4 * count);
    list.replaceWith(longer);
    longer.querySelectorAll('button')[count].focus();
  };
  const list = h(
    'ul',
    { className: 'rows', ariaLabel: 'Districts' },
    districts.slice(0, count).map((district) =>
      row(
        swatch(summary.colourOf(district.categories[0].slug)),
        district.label,
        `${counted(district.venueCount, 'venue')}, ${district.lift.toFixed(1)}×`,
        {
          id: `district-${district.id}`,
          onclick() {
            page.go({ cluster: district.id });
            page.map?.frame([district]);
          },
        },
      ),
    ),
    districts.length > count && h('li', {}, h('button', { className: 'row link', onclick: more }, 'Show more')),
  );
  return list;
}
