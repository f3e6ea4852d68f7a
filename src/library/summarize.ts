import type { MultiPolygon, Polygon } from 'geojson';
import { asBoundary } from '../analysis/boundary.js';
import type { Box } from '../analysis/box.js';
import { makeDataset } from '../app/importing/make-dataset.js';
import { checkOptions, type SummarizeOptions } from '../app/summaries/parameters.js';
import { summarizeDataset } from '../app/summaries/summarize.js';
import { summaryGeoJson, type SummaryCollection } from '../app/summaries/summary-geojson.js';
import { VenueCollector } from '../sources/venue-collector.js';
import type { ImportReport } from '../types/venues.js';

export interface VenueInput {
  readonly id?: string | number;
  readonly name?: string | null;
  readonly longitude: number;
  readonly latitude: number;
  /** A name, or the names of a top-level and a second-level category. */
  readonly category?: string | readonly string[] | null;
  readonly popularity?: number;
}

export interface Options extends SummarizeOptions {
  /** With neither a box nor a boundary, the area is chosen from the venues. */
  readonly box?: Box;
  readonly boundary?: Polygon | MultiPolygon;
  /** Fail if any venue is skipped. */
  readonly strict?: boolean;
}

export interface Summary extends SummaryCollection {
  /** What became of every venue. A `line` in it is a venue's place in the input, from 1. */
  readonly report: ImportReport;
}

/**
 * Summarizes venues in memory, with no database. The result is the GeoJSON that `geosummly summarize --out` writes.
 * The work is done on the calling thread.
 *
 * @example
 * const { features } = await summarize([{ longitude: 9.19, latitude: 45.46, category: 'Food' }, ...more]);
 */
export async function summarize(
  venues: Iterable<VenueInput> | AsyncIterable<VenueInput>,
  options: Options = {},
): Promise<Summary> {
  checkOptions(options);
  const collector = new VenueCollector();
  collector.begin('venues');
  let place = 0;
  const position = (value: unknown): number => (typeof value === 'number' ? value : NaN);
  for await (const { id, name, longitude, latitude, category, popularity } of venues) {
    const path = typeof category === 'string' ? [category] : (category ?? []);
    collector.add(
      {
        id: id?.toString(),
        name,
        longitude: position(longitude),
        latitude: position(latitude),
        category: path,
        popularity,
      },
      ++place,
    );
  }
  const { box, strict, boundary: outline } = options;
  const boundary = outline && asBoundary(outline);
  const { dataset, report } = makeDataset(collector, 'venues', { box, strict, boundary });
  const summary = await summarizeDataset(dataset, options, report.read - report.used);
  return { ...summaryGeoJson(summary, summary.clusters, dataset.venues.taxonomy, dataset.sources), report };
}
