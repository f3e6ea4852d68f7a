import type { Point } from '../../analysis/sphere.js';
import { OPENSTREETMAP } from '../credits.js';
import { Extent } from '../geometry/centre.js';
import { NumberColumn } from '../number-column.js';
import { addOsmElement, OSM_DETAIL_KEYS, type OsmElement } from '../places/osm-element.js';
import { MAX_STREET_WAYS, PLACE_KEYS, placeKindOf, thinWay } from '../places/osm-places.js';
import type { Reading } from '../reading.js';
import type { InputFile } from './input-file.js';
import { firstIndexOf, type OsmScan } from './osm-scan.js';
import type { VenueFormat } from './venue-format.js';

/** A way or relation that waits for its nodes. */
interface Pending {
  readonly element: OsmElement;
  readonly line: number;
}

/**
 * Reads the venues of an OpenStreetMap file, and the places and streets that name their districts. A way or relation lies at
 * the centre of its nodes, which come before it and are far too many to keep. So the file is read up to three times: for the
 * venues, for the ways of their relations, and for only those nodes that are then known to matter.
 */
async function readOsm(scan: OsmScan, reading: Reading): Promise<void> {
  reading.collector.credit(OPENSTREETMAP);
  reading.osmScans?.push(scan);
  const pending = await readTagged(scan, reading);
  if (pending.length === 0) return;

  const ways = await findWays(scan, new Set(pending.flatMap(({ element }) => element.ways ?? [])));
  const partsOf = (element: OsmElement): OsmElement[] =>
    element.ways ? [element, ...element.ways.flatMap((id) => ways.get(id) ?? [])] : [element];
  const wanted = new NumberColumn();
  for (const { element } of pending) {
    for (const { points, nodes = [] } of partsOf(element)) if (!points) for (const id of nodes) wanted.push(id);
  }
  const positionOf = await findNodes(scan, wanted.values);

  for (const { element, line } of pending) {
    const extent = new Extent();
    const points: Point[] = [];
    for (const part of partsOf(element)) {
      for (const point of part.points ?? part.nodes?.map(positionOf) ?? []) {
        if (Number.isNaN(point[0])) continue;
        points.push(point);
        extent.add(point[0], point[1]);
      }
    }
    const { type, id, tags } = element;
    const position = points.length > 0 ? extent.centre() : undefined;
    addOsmElement(reading, { type, id, tags, position, points, radius: extent.radius() }, line);
  }
}

/** Adds what has a position of its own, and gives the rest. */
async function readTagged(scan: OsmScan, reading: Reading): Promise<Pending[]> {
  const { classifier, collector } = reading;
  const pending: Pending[] = [];
  let streetWays = 0;
  const onElement = (element: OsmElement, line: number): void => {
    const { type, id, position, nodes, ways, points, tags } = element;
    if (!tags) return;
    const needsNodes = !position && Boolean(nodes?.length || ways?.length);
    const placeKind = placeKindOf(type, tags);
    if (needsNodes && (placeKind === 'locality' || classifier.osm(tags))) {
      pending.push({ element, line });
    } else if (needsNodes && placeKind === 'street' && streetWays < MAX_STREET_WAYS) {
      streetWays++;
      const street = { name: tags.name, highway: tags.highway };
      pending.push({
        element: { type, id, tags: street, nodes: thinWay(nodes ?? []), points: points && thinWay(points) },
        line,
      });
    } else {
      addOsmElement(reading, element, line);
    }
  };
  const sieve = { anyOf: [...classifier.osmKeys.map((key) => [key]), ...PLACE_KEYS], alsoRead: OSM_DETAIL_KEYS };
  await scan(
    { wanted: 'tagged', sieve },
    { onElement, onPassedOver: (count, line) => collector.skipMany(line, count, 'not a venue') },
  );
  return pending;
}

export async function findWays(scan: OsmScan, ids: ReadonlySet<number>): Promise<Map<number, OsmElement>> {
  const ways = new Map<number, OsmElement>();
  const onElement = ({ type, id, nodes, points }: OsmElement): void => {
    if (type === 'way' && ids.has(id)) ways.set(id, { type, id, nodes, points });
  };
  if (ids.size > 0) await scan({ wanted: 'way', ids: Float64Array.from(ids).sort() }, { onElement });
  return ways;
}

/** Gives the position of any of `wanted` by its id; NaN for a node that the file lacks. It sorts `wanted`. */
async function findNodes(scan: OsmScan, wanted: Float64Array): Promise<(id: number) => Point> {
  const ids = wanted.sort();
  const positions = new Float64Array(2 * ids.length).fill(NaN);
  const onElement = ({ type, id, position }: OsmElement): void => {
    if (type !== 'node' || !position) return;
    const at = firstIndexOf(ids, id);
    if (ids[at] !== id) return;
    positions[2 * at] = position[0];
    positions[2 * at + 1] = position[1];
  };
  if (ids.length > 0) await scan({ wanted: 'node', ids }, { onElement });
  return (id) => {
    const at = 2 * firstIndexOf(ids, id);
    return [positions[at], positions[at + 1]];
  };
}

/** A format of OpenStreetMap's, from the way to go through its elements. */
export function osmFormat(recognises: VenueFormat['recognises'], scan: (file: InputFile) => OsmScan): VenueFormat {
  return { recognises, scan, read: (file, reading) => readOsm(scan(file), reading) };
}
