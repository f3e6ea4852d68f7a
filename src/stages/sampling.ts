import { join } from 'node:path';
import { boundaryBox } from '../analysis/boundary.js';
import { eastEdge, type Box } from '../analysis/box.js';
import type { Grid } from '../analysis/cells.js';
import { chooseBox } from '../analysis/choose-box.js';
import { createGrid } from '../analysis/grid.js';
import { bandArea, unwrap, type Point } from '../analysis/sphere.js';
import { importFiles } from '../app/importing/import-files.js';
import type { Imported } from '../app/importing/make-dataset.js';
import { accessThrough, openProviderAccess } from '../app/sampling/provider-access.js';
import { sampleProvider, type SampleOptions } from '../app/sampling/sample-provider.js';
import { readSettings } from '../app/settings/settings.js';
import { folderCache } from '../cache/folder-cache.js';
import { describeSource } from '../sources/credits.js';
import { openInput } from '../sources/files/input-file.js';
import { readGridCells } from '../sources/files/polygons.js';
import { headText } from '../sources/files/text.js';
import { THREE_CIXTY_QUERY } from '../sources/providers/sparql.js';
import { reportSkipped } from '../sources/skip-log.js';
import { formatCoord } from './clustering-log.js';
import { COORD_FLAG, OUTPUT_FLAG, SEED_FLAG, type Flags, type Stage } from './flags.js';
import { OutputFolder } from './output-folder.js';
import { singlesMatrix } from './singles-file.js';

const WORLD: Box = { west: -180, south: -90, east: 180, north: 90 };

/** Without a grid, each venue is its own focal point. */
type Sampled = Imported & { readonly grid: Grid | null };
type Progress = (message: string) => void;

export const sampling: Stage = {
  flags: {
    ...COORD_FLAG,
    input: ['I', 'file', 'a GeoJSON grid to sample, or a saved 3cixty reply; instead of -coord, -gnum and -rnum'],
    ...OUTPUT_FLAG,
    gnum: ['g', 'n', 'cells along a side of the grid (default: 20)'],
    rnum: ['r', 'n', 'sample only this many cells, picked at random'],
    social: ['s', 'name', 'foursquare (the default), 3cixty or osm'],
    sleep: ['z', 'ms', 'the least time between two requests'],
    cache: ['C', '', 'keep replies, and reuse those kept'],
    city: ['c', 'name', 'for 3cixty: the city of the graph to ask'],
    publisher: ['p', 'name', 'for 3cixty: the publisher of the graph to ask'],
    'accept-terms': ['', '', "go on although Foursquare's terms restrict storage"],
    ...SEED_FLAG,
  },

  async run(flags, progress) {
    const output = new OutputFolder(flags.require('output')[0], flags.inputFiles());
    if (flags.has('input')) flags.forbid('-input', 'coord', 'gnum', 'rnum');
    const { dataset, report, grid } = await (flags.has('input')
      ? fromInput(flags, progress)
      : fromCoord(flags, progress));
    for (const rows of report.skipped) progress(reportSkipped(rows));

    const { venues, box } = dataset;
    const focalOf = (venue: number): Point | null => {
      const position: Point = [venues.longitudes[venue], venues.latitudes[venue]];
      if (!grid) return position;
      const cell = grid.locate(...position);
      return cell < 0 ? null : [unwrap(grid.centre(cell)[0], 0), grid.centre(cell)[1]];
    };
    const now = Date.now();
    const [first, second] = ([1, 2] as const).map((level) => singlesMatrix(venues, level, now, focalOf));
    await output.write('singles-matrix.csv', first.lines);
    await output.write('singles-matrix-2nd.csv', second.lines);
    const area = bandArea(box.south, box.north, eastEdge(box) - box.west);
    const log = [
      `Bounding box: ${formatCoord(box)}`,
      `Area of the bounding box (km^2): ${area}`,
      `Number of cells of the grid: ${grid?.size ?? 1}`,
      `Area of a cell (km^2): ${grid?.area(grid.size >> 1) ?? area}`,
      `Categories number (1st level): ${first.categoryCount}`,
      `Categories number (2nd level): ${second.categoryCount}`,
      `Venues: ${report.used}`,
      ...dataset.sources.map(describeSource),
    ];
    await output.write('sampling.log', `${log.join('\n')}\n`);
    return output.written;
  },
};

async function fromCoord(flags: Flags, progress: Progress): Promise<Sampled> {
  // A city's graph needs no box.
  if (!flags.has('coord') && flags.has('city')) {
    flags.forbid('-city unless -coord is given', 'gnum', 'rnum');
    const { dataset, report } = await ask(flags, { box: WORLD }, progress);
    return {
      dataset: { ...dataset, box: chooseBox(dataset.venues.longitudes, dataset.venues.latitudes) },
      report,
      grid: null,
    };
  }
  if (!flags.has('coord')) flags.refuse('-coord or -input is missing.');
  const [box, side] = [flags.box(), flags.whole('gnum', 2) ?? 20];
  const grid = await createGrid({ kind: 'square', box, columns: side, rows: side });
  return {
    ...(await ask(
      flags,
      { box, grid: side, randomCells: flags.whole('rnum', 1), seed: flags.whole('seed', 0) },
      progress,
    )),
    grid,
  };
}

async function fromInput(flags: Flags, progress: Progress): Promise<Sampled> {
  const [path] = flags.require('input');
  const file = { path, name: path };
  if (/"(vars|bindings)"\s*:/.test(headText(await openInput(file))))
    return { ...(await importFiles([file], {})), grid: null };
  const cells = await readGridCells([file]);
  const boundary = { type: 'MultiPolygon' as const, coordinates: cells.map(({ ring }) => [[...ring]]) };
  return {
    ...(await ask(flags, { boundary }, progress)),
    grid: await createGrid({ kind: 'polygons', box: boundaryBox(boundary), cells }),
  };
}

async function ask(flags: Flags, area: Omit<SampleOptions, 'provider'>, progress: Progress): Promise<Imported> {
  const social = flags.choice('social', ['foursquare', '3cixty', 'osm']);
  if (social !== '3cixty') flags.forbid(`-social ${social}`, 'city', 'publisher');
  const graph =
    flags.has('city') || flags.has('publisher')
      ? flags.require('city', 'publisher').map(encodeURIComponent).join('/')
      : null;
  const options: SampleOptions = {
    ...area,
    provider: social === 'osm' ? 'overpass' : social,
    query: graph === null ? undefined : THREE_CIXTY_QUERY.replace('?graph', () => `<http://3cixty.com/${graph}>`),
    acceptTerms: flags.has('accept-terms'),
    pauseMs: flags.whole('sleep', 0),
    cache: flags.has('cache'),
  };
  const settings = readSettings(process.env);
  const onDisk =
    flags.has('cache') && settings.cacheUrl === undefined ? folderCache(join(settings.dataDir, 'replies')) : null;
  const access = onDisk
    ? accessThrough(onDisk, onDisk)
    : await openProviderAccess(flags.has('cache') ? settings : { cacheUrl: undefined });
  try {
    return await sampleProvider(options, { settings, access, progress });
  } finally {
    await access.close();
  }
}
