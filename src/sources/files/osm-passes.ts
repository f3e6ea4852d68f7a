import type { Point } from '../../analysis/sphere.js';
import { OPENSTREETMAP } from '../credits.js';
import { Extent } from '../geometry/centre.js';
import { addOsmElement, type OsmElement } from '../places/osm-element.js';
import { MAX_STREET_WAYS, placeKindOf, thinWay } from '../places/osm-places.js';
import type { Reading } from '../reading.js';
import { badFile, type InputFile } from './input-file.js';
import type { VenueFormat } from './venue-format.js';

/** Goes through a file's elements once. It may leave out those that `wanted` does not name. */
export type OsmScan = (
  wanted: 'tagged' | 'way' | 'node',
  onElement: (element: OsmElement, line: number) => void,
) => Promise<void>;

/**
 * Reads the venues of an OpenStreetMap file, and the places and streets that name their districts.
 * A way or relation lies at the centre of its nodes, which come before it
 * and are far too many to keep. So the file is read up to three times: for the venues, for the ways of their relations,
 * and for only those nodes that are then known to matter.
 */
async function readOsm(scan: OsmScan, reading: Reading): Promise<void> {
  reading.collector.credit(OPENSTREETMAP);
  reading.osmScans?.push(scan);
  const pending: { element: OsmElement; line: number }[] = [];
  let streetWays = 0;
  await scan('tagged', (element, line) => {
    const { type, position, nodes, ways, points, tags } = element;
    if (!tags) return;
    const needsNodes = !position && Boolean(nodes?.length || ways?.length);
    const placeKind = placeKindOf(type, tags);
    if (needsNodes && (placeKind === 'locality' || reading.classifier.osm(tags))) {
      pending.push({ element, line });
    } else if (needsNodes && placeKind === 'street' && streetWays < MAX_STREET_WAYS) {
      streetWays++;
      const street = { type, id: element.id, tags: { name: tags.name, highway: tags.highway } };
      pending.push({ element: { ...street, nodes: thinWay(nodes ?? []), points: points && thinWay(points) }, line });
    } else {
      addOsmElement(reading, element, line);
    }
  });
  if (pending.length === 0) return;

  const ways = await findWays(scan, new Set(pending.flatMap(({ element }) => element.ways ?? [])));
  const partsOf = (element: OsmElement): OsmElement[] => [
    element,
    ...(element.ways ?? []).flatMap((id) => ways.get(id) ?? []),
  ];
  const unplacedNodes = ({ points, nodes = [] }: OsmElement): number[] => (points ? [] : nodes);
  const positionOf = await findNodes(
    scan,
    pending.flatMap(({ element }) => partsOf(element).flatMap(unplacedNodes)),
  );

  for (const { element, line } of pending) {
    const extent = new Extent();
    const points = partsOf(element)
      .flatMap((part) => part.points ?? unplacedNodes(part).map(positionOf))
      .filter(([x]) => !Number.isNaN(x));
    for (const [x, y] of points) extent.add(x, y);
    const position = points.length > 0 ? extent.centre() : undefined;
    addOsmElement(reading, { ...element, position, points, radius: extent.radius() }, line);
  }
}

/** A history file holds every version of each element, deleted ones too. */
export function historyRefusal(file: InputFile, line: number | null): Error {
  const cause =
    "it holds OpenStreetMap's history, with old and deleted versions. Keep the latest with osmium time-filter.";
  return badFile(file.name, line, cause);
}

async function findWays(scan: OsmScan, ids: ReadonlySet<number>): Promise<Map<number, OsmElement>> {
  const ways = new Map<number, OsmElement>();
  if (ids.size === 0) return ways;
  await scan('way', ({ type, id, nodes, points }) => {
    if (type === 'way' && ids.has(id)) ways.set(id, { type, id, nodes, points });
  });
  return ways;
}

/** Gives the position of any of `wanted` by its id; NaN for a node that the file lacks. */
async function findNodes(scan: OsmScan, wanted: readonly number[]): Promise<(id: number) => Point> {
  const ids = Float64Array.from(wanted).sort();
  const positions = new Float64Array(2 * ids.length).fill(NaN);
  if (ids.length > 0) {
    await scan('node', ({ type, id, position }) => {
      if (type !== 'node' || !position) return;
      const at = firstIndexOf(ids, id);
      if (ids[at] === id) positions.set(position, 2 * at);
    });
  }
  return (id) => {
    const at = 2 * firstIndexOf(ids, id);
    return [positions[at], positions[at + 1]];
  };
}

export function firstIndexOf(sorted: Float64Array, value: number): number {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (sorted[middle] < value) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** A format of OpenStreetMap's, from the way to go through its elements. */
export function osmFormat(recognises: VenueFormat['recognises'], scan: (file: InputFile) => OsmScan): VenueFormat {
  return { recognises, scan, read: (file, reading) => readOsm(scan(file), reading) };
}
