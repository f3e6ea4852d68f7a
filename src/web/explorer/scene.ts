import type { Geometry } from 'geojson';
import type { Fields, Picked, Region } from '../../client/index.js';
import { inCategories, loadSummary, SUMMARY_FIELDS, type MapSummary, type Shape } from '../map/summary-data.js';
import type { MapView } from '../map/summary-map.js';
import { loadChanges } from './changes-panel.js';
import { api, remember } from './session.js';
import { spotOf, walkAround } from './spot.js';
import { slugsOf, type View } from './view.js';

const REGION_FIELDS = {
  slug: true,
  name: true,
  summary: { id: true },
  summaries: {
    $: 'first: 50',
    nodes: {
      id: true,
      method: true,
      clusterCount: true,
      createdAt: true,
      clusters: { $: 'first: 1', nodes: { rank: true } },
    },
  },
} as const satisfies Fields<Region>;

export type RegionHead = Picked<Region, typeof REGION_FIELDS>;

/** What a view comes to, with the data that it needs. */
export interface Scene extends MapView {
  readonly region: RegionHead;
}

/** Null if the region has no summary yet. */
export async function loadScene(view: View): Promise<Scene | null> {
  const { region } = await remember(`region ${view.region}`, () =>
    api().query({ region: { $: 'slug: $slug', ...REGION_FIELDS } }, { slug: ['String!', view.region] }),
  );
  if (!region) throw new Error(`There is no region "${view.region}".`);
  const id = view.summary || region.summary?.id;
  if (!id) return null;

  const summary = await remember(`summary ${id}`, async () => {
    const { summary: head } = await api().query({ summary: { $: 'id: $id', ...SUMMARY_FIELDS } }, { id: ['ID!', id] });
    if (!head) throw new Error(`There is no summary "${id}".`);
    return loadSummary(api(), head);
  });
  const shape: Shape = view.shape === 'hull' || view.shape === 'footprint' ? view.shape : 'outline';
  const [kept, max, marks] = await Promise.all([
    view.selection ? loadSelection(id, view.selection) : null,
    view.density ? loadHighDensity(summary, view.density) : 0,
    marksOf(view, id),
  ]);
  const districts = inCategories(summary.districts, slugsOf(view)).filter((district) => kept?.has(district.id) ?? true);
  const linked = summary.districts.filter((district) => district.id === view.cluster);
  const isNarrowed = districts.length < summary.districts.length;
  if (isNarrowed || linked.some(({ outline }) => !outline)) await summary.loadAll('outline');
  if (shape !== 'outline') await summary.loadAll(shape);
  return {
    region,
    summary,
    // A district that was reached by a link shows even if the filter would hide it.
    districts: [...new Set([...districts, ...linked])],
    shape,
    selected: view.cluster,
    density: max > 0 ? { slug: view.density, max } : null,
    isHollow: max > 0,
    centres: view.centres ? centresOf(region, id) : null,
    marks,
  };
}

/** The id of another summary of the region that is one of centres. */
export function centresOf({ summaries }: RegionHead, shownId: string): string | undefined {
  return summaries.nodes.find(({ id, clusters }) => id !== shownId && clusters.nodes.at(0)?.rank)?.id;
}

async function marksOf(view: View, id: string): Promise<Geometry[]> {
  const spot = spotOf(view);
  if (spot) return [walkAround(spot)];
  const changes = view.since ? await loadChanges(view.since, id) : [];
  return changes.flatMap(({ before }) => before.map(({ outline }) => outline));
}

function loadSelection(id: string, kind: string): Promise<Set<string>> {
  return remember(`selection ${id} ${kind}`, async () => {
    const fields = { summary: { $: 'id: $id', selection: { $: 'kind: $kind', cluster: { id: true } } } } as const;
    const { summary } = await api().query(fields, { id: ['ID!', id], kind: ['SelectionKind!', kind.toUpperCase()] });
    return new Set(summary?.selection.map(({ cluster }) => cluster.id));
  });
}

/** The top of a category's colour scale: the tenth highest density among its busiest cells, so that one outlier does not bleach the rest. */
function loadHighDensity({ id }: MapSummary, slug: string): Promise<number> {
  return remember(`density ${id} ${slug}`, async () => {
    const fields = {
      cells: {
        $: 'filter: $filter, orderBy: { field: DENSITY }, first: 500',
        nodes: { mix: { density: true, category: { slug: true } } },
      },
    } as const;
    const { cells } = await api().query(fields, { filter: ['Filter', { summary: id, categories: [slug] }] });
    const densities = cells.nodes.flatMap(({ mix }) =>
      mix.filter(({ category }) => category.slug === slug).map(({ density }) => density),
    );
    return (
      densities
        .sort((a, b) => b - a)
        .slice(0, 10)
        .at(-1) ?? 0
    );
  });
}
