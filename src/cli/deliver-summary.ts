import type { Imported } from '../app/importing/make-dataset.js';
import type { SummarizeOptions } from '../app/summaries/parameters.js';
import { summarizeDataset } from '../app/summaries/summarize.js';
import { summaryGeoJson } from '../app/summaries/summary-geojson.js';
import type { Database } from '../db/database.js';
import { describeSource } from '../sources/credits.js';
import { reportSkipped } from '../sources/skip-log.js';
import type { NewSummary } from '../types/summaries.js';
import type { ImportReport } from '../types/venues.js';
import { writeOutput } from './command-files.js';
import { formatTable, progress } from './terminal.js';
import { withDatabase } from './with-database.js';

export interface Destination {
  readonly region?: { readonly slug: string; readonly name: string };
  /** The user gave no name for the region. */
  readonly isNamedAfterFile?: boolean;
  /** A GeoJSON file, or `-`. */
  readonly out?: string;
  /** Where to store the region, if the command has the database open already. */
  readonly database?: Database;
}

export function printReport({ read, used, skipped, notes, warnings = [], understood = [] }: ImportReport): void {
  for (const line of understood) progress(`Reading ${line}`);
  progress(`Read ${read} rows: ${used} used, ${read - used} skipped`);
  for (const rows of skipped) progress(reportSkipped(rows));
  for (const warning of warnings) progress(`warning: ${warning}`);
  for (const note of notes) progress(`note: ${note}`);
}

/** The end of every command that imports venues: report on them, summarize them, then write or store the summary. */
export async function deliverSummary(
  { dataset, report }: Imported,
  options: SummarizeOptions,
  { region, isNamedAfterFile, out, database: open }: Destination,
): Promise<void> {
  printReport(report);
  const summary = await summarizeDataset(dataset, options, report.read - report.used);
  for (const source of dataset.sources) progress(describeSource(source));
  for (const note of summary.notes) progress(`note: ${note}`);

  if (out !== undefined) {
    const collection = summaryGeoJson(summary, summary.clusters, dataset.venues.taxonomy, dataset.sources);
    await writeOutput(out, `${JSON.stringify(collection)}\n`);
  }
  if (region) {
    const store = async (database: Database): Promise<void> => {
      const { storeSummary } = await import('./store-summary.js');
      progress('Storing the summary');
      await storeSummary(database, { region, dataset, report, summary }, isNamedAfterFile);
    };
    await (open ? store(open) : withDatabase(store));
  }
  if (out === '-') return;
  console.log(overview(summary));
  if (out !== undefined) console.log(`Wrote ${out}`);
  if (region) console.log(`Stored as the current summary of the region "${region.slug}"`);
}

function overview({ id, parameters, clusters, venueCount, cellCount }: NewSummary): string {
  const headline = `Summary ${id}: ${clusters.length} clusters from ${venueCount} venues in ${cellCount} cells, by ${parameters.method.name}`;
  const byLabel = new Map<string, [number, number]>();
  for (const cluster of clusters) {
    const [count, venues] = byLabel.get(cluster.label) ?? [0, 0];
    byLabel.set(cluster.label, [count + 1, venues + cluster.venueCount]);
  }
  const rows = Array.from(byLabel, ([label, figures]) => [label, ...figures] as const).sort((a, b) => b[2] - a[2]);
  return rows.length === 0 ? headline : `${headline}\n\n${formatTable([['Label', 'Clusters', 'Venues'], ...rows])}\n`;
}
