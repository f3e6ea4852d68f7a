import type { Feature, FeatureCollection, Polygon } from 'geojson';
import type { Box } from '../../analysis/box.js';
import { metricsOf, type Metrics } from '../../analysis/cluster-metrics.js';
import { memberId } from '../../types/ids.js';
import type { ClusterFacts, SummaryFacts } from '../../types/summaries.js';
import type { Category, Source } from '../../types/venues.js';

export interface ClusterProperties extends Metrics, Pick<ClusterFacts, 'label' | 'venueCount'> {
  /** Names. */
  readonly categories: string[];
  readonly cells: readonly (number | string)[];
  /** All venues in its cells, by category name. */
  readonly mix: Record<string, number>;
}

export interface SummaryCollection extends FeatureCollection<Polygon, ClusterProperties> {
  readonly summary: Pick<
    SummaryFacts,
    'id' | 'venueCount' | 'skippedCount' | 'cellCount' | 'clusterCount' | 'notes'
  > & {
    readonly method: string;
    readonly parameters: Readonly<Record<string, unknown>>;
    readonly box: Box;
    readonly sources: readonly Source[];
  };
}

export type ClusterWithCells = ClusterFacts & { readonly cellIds: readonly (number | string)[] };

export function clusterFeature(
  summaryId: string,
  cluster: ClusterWithCells,
  taxonomy: readonly Category[],
): Feature<Polygon, ClusterProperties> {
  const nameOf = (slug: string): string => taxonomy.find((category) => category.slug === slug)?.name ?? slug;
  const { label, venueCount } = cluster;
  const mix: Record<string, number> = Object.fromEntries(cluster.mix.map(({ slug, count }) => [nameOf(slug), count]));
  return {
    type: 'Feature',
    id: memberId({ owner: summaryId, number: cluster.number }),
    geometry: cluster.hull,
    properties: {
      label,
      categories: cluster.categories.map(nameOf),
      venueCount,
      ...metricsOf(cluster),
      mix,
      cells: cluster.cellIds,
    },
  };
}

/** A summary's parameters as one flat record. */
export function flatParameters({ parameters }: Pick<SummaryFacts, 'parameters'>): Record<string, number | string> {
  const { name, ...method } = parameters.method;
  const { kind, box, ...grid } = parameters.grid;
  const scalars = Object.entries({ grid: kind, ...grid, ...method, level: parameters.level, seed: parameters.seed });
  return Object.fromEntries(scalars.flatMap(([key, value]) => (typeof value === 'object' ? [] : [[key, value]])));
}

/** An RFC 7946 collection with a feature for each of `clusters`. */
export function summaryGeoJson(
  summary: SummaryFacts,
  clusters: readonly ClusterWithCells[],
  taxonomy: readonly Category[],
  sources: readonly Source[],
): SummaryCollection {
  const { id, parameters, venueCount, skippedCount, cellCount, clusterCount, notes } = summary;
  return {
    type: 'FeatureCollection',
    summary: {
      id,
      method: parameters.method.name,
      parameters: flatParameters(summary),
      box: parameters.grid.box,
      venueCount,
      skippedCount,
      cellCount,
      clusterCount,
      notes,
      sources,
    },
    features: clusters.map((cluster) => clusterFeature(id, cluster, taxonomy)),
  };
}
