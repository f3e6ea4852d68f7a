import { COORD_FLAG, OUTPUT_FLAG, type Stage } from './flags.js';
import { writeMatrices } from './matrix-file.js';
import { OutputFolder } from './output-folder.js';
import { firstTimestamp, readSingles } from './singles-file.js';

export const importStage: Stage = {
  flags: {
    input: ['I', 'file', 'a singles matrix'],
    ...COORD_FLAG,
    gnum: ['g', 'n', 'cells along a side of the grid (default: 20)'],
    ...OUTPUT_FLAG,
    ltype: [
      'l',
      'type',
      'coordinates: norm (the default; scaled in the normalized file), notnorm (degrees) or missing',
    ],
  },

  async run(flags, progress) {
    const [input, , folder] = flags.require('input', 'coord', 'output');
    const style = flags.choice('ltype', ['norm', 'notnorm', 'missing']);
    const singles = await readSingles(input, flags.box(), flags.whole('gnum', 2) ?? 20, progress);
    const output = new OutputFolder(folder, flags.inputFiles());
    await writeMatrices(
      output,
      (kind) => `${kind}-transformation-matrix.csv`,
      singles.tally,
      singles.names,
      firstTimestamp(singles),
      style,
    );
    return output.written;
  },
};
