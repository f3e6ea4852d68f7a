import type { MultiPolygon, Polygon } from 'geojson';
import { metricsOf } from '../../analysis/cluster-metrics.js';
import { describeDistricts, type Description } from '../../analysis/describe.js';
import type { District } from '../../analysis/district.js';
import { createGrid } from '../../analysis/grid.js';
import { DEFAULT_METHOD, findDistricts, methodNamed, settleMethod } from '../../analysis/methods/methods.js';
import type { Points } from '../../analysis/points.js';
import { unwrap } from '../../analysis/sphere.js';
import { countVenues, layOut, venuesByRow, type EmptyRows, type Tally } from '../../analysis/tally.js';
import type {
  CategoryCount,
  Dataset,
  NewCell,
  NewCluster,
  NewSummary,
  SummaryParameters,
} from '../../types/summaries.js';
import type { Category } from '../../types/venues.js';
import { contentId } from '../content-id.js';
import { checkOptions, DEFAULT_SEED, settleGrid, type SummarizeOptions } from './parameters.js';
import { pointsAtLevel } from './points-at-level.js';

/** A dataset on a grid, ready for a method. */
export interface Run {
  readonly dataset: Dataset;
  readonly parameters: SummaryParameters;
  readonly points: Points;
  /** What the indices of `points` and `tally` stand for. */
  readonly categories: readonly Category[];
  readonly tally: Tally;
}

/** Runs a method over a dataset. It opens no database. `skippedRows` are those that the import left out. */
export async function summarizeDataset(
  dataset: Dataset,
  options: SummarizeOptions,
  skippedRows = 0,
): Promise<NewSummary> {
  const run = await prepareRun(dataset, options);
  return summaryOf(run, findDistricts(run.tally, run.parameters.method), skippedRows);
}

/** By default, the empty cells that get a row are those that the method needs. */
export async function prepareRun(dataset: Dataset, options: SummarizeOptions, emptyRows?: EmptyRows): Promise<Run> {
  checkOptions(options);
  const { method: name = DEFAULT_METHOD, level = 1, seed = DEFAULT_SEED } = options;
  const gridSpec = settleGrid(dataset, options);
  const grid = await createGrid(gridSpec, dataset.boundary);
  const parameters: SummaryParameters = { method: settleMethod(name, options, grid.side), grid: gridSpec, level, seed };
  const { points, categories } = pointsAtLevel(dataset.venues, level);
  const tally = countVenues(layOut(grid, points, emptyRows ?? methodNamed(name).emptyRows), points);
  return { dataset, parameters, points, categories, tally };
}

/** Districts that are `foreign` do not follow from the run's parameters, so they become part of the summary's id. */
export function summaryOf(
  { dataset, parameters, points, categories, tally }: Run,
  districts: readonly District[],
  skippedRows: number,
  foreign = false,
): NewSummary {
  const method = methodNamed(parameters.method.name);
  const descriptions = describeDistricts(tally, points, districts, method.shapeReach);
  const caveat = method.caveat?.(tally);
  const clusters = descriptions.map((description, index) => clusterOf(description, index + 1, tally, categories));
  const notes = caveat ? [caveat.note] : [];
  if (clusters.length === 0) notes.push('No district stands out. More venues or larger cells may show some.');
  const skippedCount = skippedRows + dataset.venues.ids.length - tally.total;
  return {
    id: contentId(
      dataset.id,
      parameters,
      skippedCount,
      ...(foreign ? districts.flatMap((district) => [district.categories, district.rows]) : []),
    ),
    datasetId: dataset.id,
    parameters,
    cellCount: tally.layout.cellCount,
    venueCount: tally.total,
    skippedCount,
    clusterCount: descriptions.length,
    notes,
    clusters: clusters.map((cluster) => ({ ...cluster, label: caveat?.label ?? cluster.label })),
    cells: () => cellsOf(tally, categories, new Set(clusters.flatMap(({ cellNumbers }) => cellNumbers))),
  };
}

function clusterOf(
  description: Description,
  number: number,
  { layout }: Tally,
  categories: readonly Category[],
): NewCluster {
  const { centroid } = description;
  const cells = Array.from(description.rows, (row) => layout.cells[row]);
  const labels = description.categories.map((category) => categories[category]);
  return {
    number,
    label: labels.map(({ name }) => name).join(', '),
    categories: labels.map(({ slug }) => slug),
    venueCount: description.venues.length,
    cellCount: cells.length,
    ...metricsOf(description),
    mix: mixOf(categories, (category) => description.mix[category]),
    hull: onMap(description.hull),
    centroid: [unwrap(centroid[0], 0), centroid[1]],
    cellNumbers: cells.map((cell) => cell + 1),
    cellIds: cells.map((cell) => layout.grid.id(cell)),
    venueNumbers: Array.from(description.venues.map((venue) => venue + 1)),
    footprint: (): MultiPolygon => ({
      type: 'MultiPolygon',
      coordinates: description
        .footprint()
        .coordinates.map((coordinates) => onMap({ type: 'Polygon', coordinates }).coordinates),
    }),
  };
}

function* cellsOf(
  { layout, counts, rowTotals }: Tally,
  categories: readonly Category[],
  inClusters: ReadonlySet<number>,
): Generator<NewCell> {
  const venuesOf = venuesByRow(layout);
  for (const [row, cell] of layout.cells.entries()) {
    if (rowTotals[row] === 0 && !inClusters.has(cell + 1)) continue;
    const mix = mixOf(categories, (category) => counts[category][row]);
    yield {
      number: cell + 1,
      id: String(layout.grid.id(cell)),
      shape: onMap({ type: 'Polygon', coordinates: [layout.grid.ring(cell)] }),
      area: layout.areas[row],
      venueCount: rowTotals[row],
      categories: mix.map(({ slug }) => slug),
      counts: mix.map(({ count }) => count),
      venueNumbers: Array.from(venuesOf(row), (venue) => venue + 1),
    };
  }
}

function mixOf(categories: readonly Category[], countOf: (category: number) => number): CategoryCount[] {
  const mix: CategoryCount[] = [];
  for (let category = 0; category < categories.length; category++) {
    if (countOf(category) > 0) mix.push({ slug: categories[category].slug, count: countOf(category) });
  }
  return mix.sort((a, b) => b.count - a.count);
}

/** Brings back a polygon that lies wholly past 180°. Only one that crosses the antimeridian keeps such longitudes. */
function onMap(polygon: Polygon): Polygon {
  if (polygon.coordinates[0].some(([x]) => x < 180)) return polygon;
  return { type: 'Polygon', coordinates: polygon.coordinates.map((ring) => ring.map(([x, y]) => [x - 360, y])) };
}
