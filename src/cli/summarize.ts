import { basename } from 'node:path';
import type { Command } from 'commander';
import type { Box } from '../analysis/box.js';
import { checkOptions, type SummarizeOptions } from '../app/parameters.js';
import { regionNamed } from '../app/region-name.js';
import { parseBox } from './arguments.js';
import { addSummaryOptions } from './summary-options.js';

interface Flags extends SummarizeOptions {
  readonly name?: string;
  readonly out?: string;
  readonly bbox?: Box;
  readonly strict?: boolean;
}

export function summarizeCommand(program: Command): void {
  const command = program
    .command('summarize')
    .description('find the districts in files of venues, and store them or write them as GeoJSON')
    .argument('<file...>', 'CSV (id, name, latitude, longitude, category) or singles-matrix files')
    .option('--name <slug>', "the region to store the summary under (default: the first file's name)")
    .option('--out <file>', 'write GeoJSON here (- for standard output); without --name, nothing is stored')
    .option('--bbox <w,s,e,n>', 'the area (default: around the venues, strays left out)', parseBox)
    .option('--strict', 'fail if any row is skipped');
  addSummaryOptions(command).action(async (paths: string[], flags: Flags) => {
    checkOptions(flags);
    const name =
      flags.name ??
      (flags.out === undefined ? basename(paths[0]).replace(/(?<=.)(\.[a-z][a-z0-9]*)+$/i, '') : undefined);
    const region = name === undefined ? undefined : regionNamed(name);
    const [{ importFiles }, { deliverSummary }] = await Promise.all([
      import('../app/import-files.js'),
      import('./deliver-summary.js'),
    ]);
    const files = paths.map((path) => ({ path, name: path }));
    const imported = await importFiles(files, { region: region?.slug, box: flags.bbox, strict: flags.strict });
    await deliverSummary(imported, flags, { region, out: flags.out });
  });
}
