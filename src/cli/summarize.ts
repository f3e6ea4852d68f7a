import type { Command } from 'commander';
import { checkOptions, type SummarizeOptions } from '../app/summaries/parameters.js';
import { regionNamed, regionNamedAfter } from '../app/importing/region-name.js';
import { addDatasetOptions, datasetOptions, type DatasetFlags } from './dataset-options.js';
import { localFiles } from './local-files.js';
import { addReadingOptions, readOptions, VENUE_FILES, type ReadingFlags } from './reading-options.js';
import { addSummaryOptions } from './summary-options.js';

interface Flags extends SummarizeOptions, DatasetFlags, ReadingFlags {
  readonly name?: string;
  readonly out?: string;
}

export function summarizeCommand(program: Command): void {
  const command = program
    .command('summarize')
    .description('find the districts in files of venues, and store them or write them as GeoJSON')
    .argument('<file...>', VENUE_FILES)
    .option('--name <slug>', "the region to store the summary under (default: the first file's name)")
    .option('--out <file>', 'write GeoJSON here (- for standard output); without --name, nothing is stored');
  addReadingOptions(addDatasetOptions(addSummaryOptions(command))).action(async (paths: string[], flags: Flags) => {
    checkOptions(flags);
    const fallback = flags.out === undefined && flags.name === undefined ? regionNamedAfter(paths[0]) : undefined;
    const region = flags.name === undefined ? fallback : regionNamed(flags.name);
    const [{ importFiles }, { deliverSummary }, { polygons, ...dataset }] = await Promise.all([
      import('../app/importing/import-files.js'),
      import('./deliver-summary.js'),
      datasetOptions(flags),
    ]);
    const imported = await importFiles(localFiles(paths), { region: region?.slug, ...dataset, ...readOptions(flags) });
    await deliverSummary(
      imported,
      { ...flags, polygons },
      { region, isNamedAfterFile: region === fallback, out: flags.out },
    );
  });
}
