import type { Geometry } from 'geojson';
import type { Client, Cluster, Fields, Picked, Summary } from '../../client/index.js';
import { colours } from './palette.js';

export const SUMMARY_FIELDS = {
  id: true,
  method: true,
  level: true,
  notes: true,
  venueCount: true,
  bbox: { west: true, south: true, east: true, north: true },
  sources: { name: true, url: true, licence: true, attribution: true },
} as const satisfies Fields<Summary>;

const DISTRICT_FIELDS = {
  id: true,
  label: true,
  hull: true,
  venueCount: true,
  lift: true,
  centroid: { longitude: true, latitude: true },
  categories: { slug: true, name: true },
} as const satisfies Fields<Cluster>;

export type SummaryHead = Picked<Summary, typeof SUMMARY_FIELDS>;
export type District = Picked<Cluster, typeof DISTRICT_FIELDS> & { footprint?: Geometry };

/** A summary, ready to draw. */
export interface MapSummary extends SummaryHead {
  /** Most prominent first. */
  readonly districts: readonly District[];
  /** The categories that label a district, the one with the most prominent district first. */
  readonly legend: readonly { readonly slug: string; readonly name: string; readonly count: number }[];
  readonly colourOf: (slug: string) => string;
}

/** Large and distinctive: about the district's log likelihood ratio. */
const prominence = ({ venueCount, lift }: District): number =>
  venueCount * (lift > 1.01 ? Math.log(lift) - 1 + 1 / lift : 5e-5);

export async function loadSummary(client: Client, head: SummaryHead): Promise<MapSummary> {
  const districts: District[] = [];
  for await (const district of client.clusters(DISTRICT_FIELDS, { filter: { summary: head.id }, pageSize: 1000 }))
    districts.push(district);
  districts.sort((a, b) => prominence(b) - prominence(a));

  const legend = new Map<string, MapSummary['legend'][number]>();
  for (const { slug, name } of districts.flatMap(({ categories }) => categories))
    legend.set(slug, { slug, name, count: (legend.get(slug)?.count ?? 0) + 1 });
  return { ...head, districts, legend: [...legend.values()], colourOf: colours([...legend.keys()]) };
}

/** Fetches the footprints, unless the districts have them already. */
export async function loadFootprints(client: Client, { id, districts }: MapSummary): Promise<void> {
  if (districts.every(({ footprint }) => footprint)) return;
  const byId = new Map(districts.map((district) => [district.id, district]));
  for await (const cluster of client.clusters(
    { id: true, footprint: true },
    { filter: { summary: id }, pageSize: 1000 },
  )) {
    Object.assign(byId.get(cluster.id) ?? {}, cluster);
  }
}

/** An empty list of slugs keeps all. */
export function inCategories(districts: readonly District[], slugs: readonly string[]): readonly District[] {
  return slugs.length === 0
    ? districts
    : districts.filter(({ categories }) => categories.some(({ slug }) => slugs.includes(slug)));
}
