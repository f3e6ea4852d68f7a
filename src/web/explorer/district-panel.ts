import type { Cluster, Fields, Picked } from '../../client/index.js';
import { h, type Child } from '../dom.js';
import type { Scene } from './scene.js';
import { api, remember, type Page } from './session.js';
import { EMPTY_VIEW } from './view.js';
import { bars, counted, figures, percent, row, short, swatch, whole } from './widgets.js';

const DETAIL_FIELDS = {
  id: true,
  iri: true,
  label: true,
  venueCount: true,
  density: true,
  surface: true,
  lift: true,
  significance: true,
  summary: { iri: true },
  categories: { slug: true },
  mix: { share: true, regionShare: true, category: { slug: true, name: true } },
  venues: { $: 'first: 10', nodes: { id: true, name: true, popularity: true, category: { name: true } } },
  similar: {
    similarity: true,
    cluster: {
      id: true,
      label: true,
      venueCount: true,
      categories: { slug: true },
      region: { slug: true, name: true },
    },
  },
} as const satisfies Fields<Cluster>;

type Detail = Picked<Cluster, typeof DETAIL_FIELDS>;

export async function districtPanel(page: Page, { summary, region }: Scene): Promise<Child> {
  const id = page.view.cluster;
  const { cluster } = await remember(`cluster ${id}`, () =>
    api().query({ cluster: { $: 'id: $id', ...DETAIL_FIELDS } }, { id: ['ID!', id] }),
  );
  const back = h('button', { className: 'link', onclick: () => page.go({ cluster: '' }) }, '← All districts');
  if (!cluster) return [back, h('p', { className: 'state', role: 'alert' }, `There is no district "${id}".`)];

  const mix = cluster.mix.slice(0, 10);
  return [
    back,
    h('h2', { id: 'heading', tabIndex: -1 }, cluster.label),
    h('p', {}, inPlainWords(cluster, region.name)),
    figures([
      [whole(cluster.venueCount), 'venues of its kind'],
      [short(cluster.venueCount / cluster.density), `km², ${percent(cluster.surface)} of the region`],
      [short(cluster.density), 'of them per km²'],
    ]),
    h('h3', {}, 'Category mix'),
    bars(
      mix.map(({ category, share, regionShare }) => ({
        name: category.name,
        colour: summary.colourOf(category.slug),
        value: share,
        mark: regionShare,
        text: `${percent(share)} / ${percent(regionShare)}`,
      })),
      Math.max(...mix.flatMap(({ share, regionShare }) => [share, regionShare])),
    ),
    h('p', { className: 'soft' }, `Here / in all of ${region.name}, which the black line marks.`),
    h('h3', {}, cluster.venues.nodes[0]?.popularity === null ? 'Some of its venues' : 'Best-known venues'),
    h(
      'ul',
      { className: 'rows', ariaLabel: 'Venues' },
      cluster.venues.nodes.map(({ name, popularity, category }) =>
        row(
          null,
          name ?? `Unnamed (${category.name})`,
          popularity === null ? category.name : counted(popularity, 'check-in'),
        ),
      ),
    ),
    h('h3', {}, 'Similar districts'),
    h(
      'ul',
      { className: 'rows', ariaLabel: 'Similar districts' },
      cluster.similar.map(({ similarity, cluster: other }) =>
        row(
          swatch(summary.colourOf(other.categories[0].slug)),
          other.region.slug === region.slug ? other.label : `${other.label}, ${other.region.name}`,
          `${percent(similarity)} alike`,
          {
            onclick: () => page.go({ ...EMPTY_VIEW, region: other.region.slug, cluster: other.id }),
          },
        ),
      ),
    ),
    h('h3', {}, 'Use it'),
    links(cluster),
  ];
}

function inPlainWords({ lift, significance, categories, mix }: Detail, regionName: string): string {
  const times = `${lift.toFixed(1)} times`;
  const what =
    mix[0].regionShare === 1
      ? `Venues stand ${times} as close together here as in the built-up parts of ${regionName}.`
      : `${categories.length > 1 ? 'These kinds of venue are' : 'This kind of venue is'} ${times} as common here as in ${regionName} as a whole.`;
  if (significance === null) return `${what} Its method does not test whether that is chance.`;
  return `${what} ${significance < 0.001 ? 'Chance practically never gives that (corrected p < 0.001).' : `Chance seldom gives that (corrected p = ${short(significance)}).`}`;
}

function links({ id, iri, summary }: Detail): HTMLElement {
  const graphql = `{\n  cluster(id: "${id}") {\n    label\n    lift\n    venueCount\n    mix { category { name } share regionShare }\n    venues(first: 10) { nodes { name } }\n    hull\n  }\n}\n`;
  const sparql = `SELECT ?property ?value WHERE {\n  GRAPH <${summary.iri}> {\n    <${iri}> ?property ?value .\n    FILTER (?property != <http://www.opengis.net/ont/geosparql#sfContains>)\n  }\n}\n`;
  const targets = {
    Turtle: `clusters/${id}.ttl`,
    GeoJSON: `clusters/${id}.geojson`,
    GraphiQL: `graphql?query=${encodeURIComponent(graphql)}`,
    'SPARQL editor': `sparql#query=${encodeURIComponent(sparql)}`,
  };
  return h(
    'div',
    { className: 'links' },
    Object.entries(targets).map(([text, href]) => h('a', { href, target: '_blank' }, text)),
  );
}
