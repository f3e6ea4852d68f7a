import { GeosummlyError } from '../../errors.js';
import { bundleFiles } from '../../sources/files/bundles.js';
import type { FileRef } from '../../sources/files/input-file.js';
import { readVenueFile } from '../../sources/files/read-venue-file.js';
import type { ReadOptions } from '../../sources/reading.js';
import { Classifier } from '../../sources/taxonomy/classifier.js';
import { VenueCollector } from '../../sources/venue-collector.js';
import { withBareNamesInNotes } from '../../types/reports.js';
import { areaOf, makeDataset, type DatasetOptions, type Imported } from './make-dataset.js';

export type ImportOptions = DatasetOptions & ReadOptions;

/**
 * Reads venue files into one dataset. It opens no database, and no file but those given: the parts of a loose shapefile
 * must all be among `files`, where they are matched by `name`.
 */
export async function importFiles(
  files: readonly FileRef[],
  options: ImportOptions,
  signal?: AbortSignal,
): Promise<Imported> {
  if (options.delimiter === '') throw new GeosummlyError('BAD_OPTION', 'The delimiter cannot be empty.');
  const within = areaOf(options);
  const collector = new VenueCollector({ within, maxVenues: options.limits?.venues });
  const reading = { collector, options, classifier: new Classifier(options.mapping), box: within?.box ?? null };
  const { encoding, limits } = options;
  const bundles = bundleFiles(files, { encoding, limits, signal, note: (message) => collector.note(message) });
  for (const bundle of bundles) await readVenueFile(bundle, reading);
  const { dataset, report } = makeDataset(collector, bundles.map(({ name }) => name).join(', '), options);
  const paths = files.map(({ name }) => name);
  return { dataset, report: withBareNamesInNotes(report, paths) };
}
