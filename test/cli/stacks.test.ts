import { readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { toCsv, town } from '../support/cities.js';
import { runCli } from '../support/cli.js';
import { scratchFile } from '../support/scratch.js';

test('the stack of a bug names the line in the sources', async () => {
  const bug = scratchFile('bug.mjs', 'console.log = () => { throw new TypeError("a bug"); };');
  const { status, stderr } = await runCli(['summarize', scratchFile('a.csv', toCsv(town())), '--out', 'a.geojson'], {
    GEOSUMMLY_DEBUG: '1',
    NODE_OPTIONS: `--import=${pathToFileURL(bug)}`,
  });
  expect(status).toBe(1);
  const [, file, line] = /TypeError: a bug\n.*\n.*\((.+\.ts):(\d+):\d+\)/.exec(stderr);
  expect(readFileSync(file, 'utf8').split('\n')[line - 1]).toContain('console.log(');
});
