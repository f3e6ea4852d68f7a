import type { Imported } from '../app/importing/make-dataset.js';
import type { SummarizeOptions } from '../app/summaries/parameters.js';
import { summarizeDataset } from '../app/summaries/summarize.js';
import { summaryGeoJson } from '../app/summaries/summary-geojson.js';
import type { Database } from '../db/database.js';
import { describeSource } from '../sources/credits.js';
import { reportSkipped } from '../sources/skip-log.js';
import type { ShapeName } from '../types/shapes.js';
import type { ImportReport } from '../types/venues.js';
import { writeOutput } from './command-files.js';
import { overview } from './overview.js';
import { progress } from './terminal.js';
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
  options: SummarizeOptions & { readonly shape?: ShapeName },
  { region, isNamedAfterFile, out, database: open }: Destination,
): Promise<void> {
  printReport(report);
  const summary = await summarizeDataset(dataset, options, report.read - report.used);
  for (const source of dataset.sources) progress(describeSource(source));
  for (const note of summary.notes) progress(`note: ${note}`);

  if (out !== undefined) {
    const collection = summaryGeoJson(
      summary,
      summary.clusters,
      dataset.venues.taxonomy,
      dataset.sources,
      options.shape,
    );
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
