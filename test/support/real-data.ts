import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';

const named = process.env.TEST_DATA_DIR;
const folder = resolve(named || '../shared/data');

/** Other people's files, for tests and benchmarks. They are not part of this repository; docs/development.md lists them. */
export const realData = {
  present: existsSync(folder),
  /** CI cannot install them, so it may do without, unless it was told where they are. */
  optional: !named,
  reason: `The real data is not in ${folder}; set TEST_DATA_DIR`,
  path: (file: string) => join(folder, file),
};
