import type { MultiPolygon } from 'geojson';
import { boundaryBox, boundaryTest } from '../analysis/boundary.js';
import { boxContains, checkBox, formatBox, type Box } from '../analysis/box.js';
import { chooseBox } from '../analysis/choose-box.js';
import { sampledGrid } from '../analysis/sampled-grid.js';
import { GeosummlyError } from '../errors.js';
import { describeSkipped } from '../sources/skip-log.js';
import type { VenueCollector } from '../sources/venue-collector.js';
import type { Dataset } from '../types/summaries.js';
import type { ImportReport } from '../types/venues.js';
import { contentId } from './content-id.js';

export interface DatasetOptions {
  /** The slug of the region that it will be stored under. It is part of every id. */
  readonly region?: string;
  /** With neither a box nor a boundary, the area is chosen from the venues. */
  readonly box?: Box;
  readonly boundary?: MultiPolygon;
  /** Fail if any row is skipped. */
  readonly strict?: boolean;
}

export interface Imported {
  readonly dataset: Dataset;
  readonly report: ImportReport;
}

/** Settles the area, and keeps the collected venues that lie in it. `inputs` names them in errors. */
export function makeDataset(collector: VenueCollector, inputs: string, options: DatasetOptions): Imported {
  const { region = null, boundary = null } = options;
  const { longitudes, latitudes } = collector.positions();
  if (longitudes.length === 0) throw refusal(`${inputs}: no venue could be read.`, collector.finish().report);

  const given = options.box ? checkBox(options.box) : boundary && boundaryBox(boundary);
  let box = given ?? chooseBox(longitudes, latitudes);
  if (!given && collector.hasFocalPoints) box = sampledGrid(longitudes, latitudes, box)?.box ?? box;
  const inside = boundary && boundaryTest(boundary);
  const outsideBox = given ? 'outside the box' : 'far from all other venues';
  const { venues, report, sources } = collector.finish((x, y) =>
    inside && !inside(x, y) ? 'outside the boundary' : boxContains(box, x, y) ? null : outsideBox,
  );

  if (report.used === 0) {
    const swapped = longitudes.some((x, i) => boxContains(box, latitudes[i], x));
    throw new GeosummlyError(
      'BAD_INPUT',
      `${inputs}: no venue lies in the ${boundary ? 'boundary' : 'box'} (${formatBox(box)}). The venues lie in ` +
        `${formatBox(chooseBox(longitudes, latitudes))} (west,south,east,north).` +
        (swapped ? ' Latitude and longitude look swapped, in the venues or in the area.' : ''),
    );
  }
  if (options.strict && report.skipped.length > 0)
    throw refusal(`${inputs}: rows were skipped, which strict mode forbids.`, report);

  const { ids, names, links, taxonomy, categories, popularities } = venues;
  const id = contentId(
    { region, box: formatBox(box), boundary: boundary?.coordinates, sources, taxonomy },
    ...[ids, names, links, categories, Array.from(popularities)],
    ...[venues.longitudes, venues.latitudes, venues.focalLongitudes, venues.focalLatitudes],
  );
  return { dataset: { id, box, boundary, sources, venues }, report };
}

function refusal(message: string, report: ImportReport): GeosummlyError {
  return new GeosummlyError('BAD_INPUT', [message, ...report.skipped.map(describeSkipped)].join('\n  '));
}
