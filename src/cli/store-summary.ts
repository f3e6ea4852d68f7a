import type { Database } from '../db/database.js';
import { findDatasets, findRegions } from '../db/regions.js';
import { saveSummary, type SummaryToSave } from '../db/save-summary.js';
import { progress } from './terminal.js';

/** Stores a summary. A user who did not name the region may not know that it exists, and is told what was replaced. */
export async function storeSummary(database: Database, toSave: SummaryToSave, nameSource?: string): Promise<void> {
  const { region, dataset } = toSave;
  const before = nameSource ? (await findRegions(database.orm, [region.slug])).at(0) : undefined;
  const replacedIds = before?.datasetId && before.datasetId !== dataset.id ? [before.datasetId] : [];
  const replaced = (await findDatasets(database.orm, replacedIds)).at(0);
  await saveSummary(database, toSave);
  if (!before || !replaced) return;
  progress(
    `warning: the ${nameSource}'s name gave the region "${region.slug}", which had ${replaced.venueCount} other venues. These ` +
      `replace them; its earlier summary ${before.summaryId} is kept. Add --name to store them as another region.`,
  );
}
