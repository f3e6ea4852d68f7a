import { existsSync } from 'node:fs';
import { mkdir, readFile, writeFile } from 'node:fs/promises';
import { licenceNotices } from './licence-notices.js';

const YASGUI = 'node_modules/@zazuko/yasgui';
const FOLDER = 'dist/sparql-editor';

/** Copies the SPARQL editor's files into dist/, with the licences of all that they hold. */
export async function buildSparqlEditor(): Promise<void> {
  await mkdir(FOLDER, { recursive: true });
  for (const file of ['yasgui.min.js', 'yasgui.min.css']) {
    const text = await readFile(`${YASGUI}/build/${file}`, 'utf8');
    await writeFile(`${FOLDER}/${file}`, text.replace(/\/[/*]# sourceMappingURL=\S+( ?\*\/)?\s*$/, ''));
  }
  await writeFile(`${FOLDER}/LICENSES.txt`, await licences());
}

async function licences(): Promise<string> {
  const readJson = async (path: string) => JSON.parse(await readFile(path, 'utf8'));
  const { name, version, author, license } = await readJson(`${YASGUI}/package.json`);
  if (license !== 'MIT') throw new Error(`${name} is now under ${license}: its notice needs rewriting.`);
  // Yasgui's package has no licence file, so the MIT licence's terms are taken from one that has.
  const terms = (await readFile('node_modules/negotiator/LICENSE', 'utf8')).replace(
    /^[^]*?(?=Permission is hereby)/,
    '',
  );

  // The source map tells which packages Yasgui's own build has bundled.
  const { sources } = (await readJson(`${YASGUI}/build/yasgui.min.js.map`)) as { sources: string[] };
  const packages = new Set(sources.flatMap((path) => /.*node_modules\/((@[^/]+\/)?[^/]+)/.exec(path)?.[1] ?? []));
  const folders = [...packages].flatMap(
    (each) =>
      ['node_modules/@zazuko/yasr/node_modules', 'node_modules']
        .map((root) => `${root}/${each}`)
        .find((folder) => existsSync(`${folder}/package.json`)) ?? [],
  );
  // The notices open with the demo data's, which is not in the editor.
  const others = licenceNotices(folders).replace(/^[^]*?(?=\n-{80}\n)/, '');
  return `${name} ${version}\n\nMIT License\n\nCopyright (c) ${author}\n\n${terms}${others}`;
}
