import { execSync } from 'node:child_process';
import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, onTestFinished, test } from 'vitest';
import { serveCli } from './support/cli.js';
import { describeWith } from './support/requirements.js';
import { scratchFolder } from './support/scratch.js';
import { graphql, sparql } from './support/site.js';

const registry = {
  present: process.env.CI === 'true' || Boolean(process.env.TEST_PACKAGE),
  reason: 'It downloads dependencies; set TEST_PACKAGE=1 to run it',
};

describeWith(registry, 'the packed package, installed elsewhere', () => {
  const folder = scratchFolder();
  beforeAll(() => {
    // npm would build again, under the feet of the other tests, so it packs a copy without scripts.
    const copy = scratchFolder();
    const manifest = JSON.parse(readFileSync('package.json', 'utf8'));
    for (const entry of manifest.files) cpSync(entry, join(copy, entry), { recursive: true });
    writeFileSync(join(copy, 'package.json'), JSON.stringify({ ...manifest, scripts: {} }));
    execSync(`npm pack --silent --pack-destination "${folder}"`, { cwd: copy });
    const [tarball] = readdirSync(folder);
    writeFileSync(join(folder, 'package.json'), '{ "private": true, "type": "module" }');
    execSync(`npm install --silent --prefer-offline ./${tarball}`, { cwd: folder });
  }, 400_000);

  test('serves the demo from a first start, as GraphQL and SPARQL', async () => {
    const server = await serveCli(['--demo'], {}, join(folder, 'node_modules/.bin/geosummly'));
    onTestFinished(() => server.stop());
    const { clusters } = await graphql(server.url, '{ clusters(filter: { region: "montevideo" }) { totalCount } }');
    const counted = await (
      await sparql(server.url, 'SELECT (COUNT(*) AS ?n) { ?c a <https://w3id.org/geosummly#Cluster> }')
    ).json();
    expect(clusters.totalCount).toBeGreaterThan(0);
    expect(Number(counted.results.bindings[0].n.value)).toBe(clusters.totalCount);
  }, 240_000);
});
