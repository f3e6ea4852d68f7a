import type { FileRef } from '../sources/files/input-file.js';
import { readVenueFile } from '../sources/files/read-venue-file.js';
import { VenueCollector } from '../sources/venue-collector.js';
import { makeDataset, type DatasetOptions, type Imported } from './make-dataset.js';

export type ImportOptions = DatasetOptions;

/** Reads venue files into one dataset. It opens no database. */
export async function importFiles(files: readonly FileRef[], options: ImportOptions): Promise<Imported> {
  const collector = new VenueCollector();
  for (const file of files) await readVenueFile(file, collector);
  return makeDataset(collector, files.map((file) => file.name).join(', '), options);
}
