import { Option, type Command } from 'commander';
import { METHOD_NAMES } from '../analysis/methods.js';
import { parseNumber } from './arguments.js';

/** The flags of `SummarizeOptions`, under the same names. */
export function addSummaryOptions(command: Command): Command {
  return command
    .optionsGroup('Analysis:')
    .addOption(
      new Option('--grid <n>', 'cut the box into n × n cells (default: chosen from the data)')
        .argParser(parseNumber)
        .conflicts('cellSize'),
    )
    .option('--cell-size <metres>', 'cut the box into cells of about this size', parseNumber)
    .option('--h3 <resolution>', 'use H3 hexagons: 8 is about 900 m across, 9 about 350 m', parseNumber)
    .addOption(new Option('--method <name>', 'how to find districts (default: hotspots)').choices(METHOD_NAMES))
    .option('--eps <x>', "geosubclu's radius (default: √2 / cells a side)", parseNumber)
    .option('--combination <n>', "the most categories in one of geosubclu's clusters (default: 5)", parseNumber)
    .option('--level <1|2>', 'the level of the taxonomy to label districts with (default: 1)', parseNumber)
    .option('--seed <n>', 'the seed of anything random (default: 1)', parseNumber);
}
