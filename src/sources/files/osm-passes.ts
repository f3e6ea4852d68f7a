import type { Point } from '../../analysis/sphere.js';
import { OPENSTREETMAP } from '../credits.js';
import { Extent } from '../geometry/centre.js';
import { NumberColumn } from '../number-column.js';
import { addOsmElement, OSM_DETAIL_KEYS, type OsmElement } from '../places/osm-element.js';
import { MAX_STREET_WAYS, PLACE_KEYS, placeKindOf, thinWay } from '../places/osm-places.js';
import type { Reading } from '../reading.js';
import type { InputFile } from './input-file.js';
import type { OsmScan } from './osm-scan.js';
import { SortedIds } from './sorted-ids.js';
import type { VenueFormat } from './venue-format.js';

/** A way or relation that waits for its nodes. */
interface Pending extends Pick<OsmElement, 'type' | 'id' | 'tags' | 'ways' | 'points'> {
  readonly line: number;
  /** The ids of its own nodes stand in one column with those of all others, from here up to there. */
  readonly nodesStart: number;
  readonly nodesEnd: number;
}

type PositionOf = (node: number) => Point | undefined;

/**
 * Reads the venues of an OpenStreetMap file, and the places and streets that name their districts. A way or relation lies at
 * the centre of its nodes, which come before it and are far too many to keep. So the file is read up to three times: for the
 * venues, for the ways of their relations, and for only those nodes that are then known to matter.
 */
async function readOsm(scan: OsmScan, reading: Reading): Promise<void> {
  reading.collector.credit(OPENSTREETMAP);
  reading.osmScans?.push(scan);
  const nodeIds = new NumberColumn();
  const pending = await readTagged(scan, reading, nodeIds);
  if (pending.length === 0) return;

  const members = await findWays(scan, new Set(pending.flatMap(({ ways }) => ways ?? [])));
  for (const { points, nodes = [] } of members.values()) if (!points) for (const id of nodes) nodeIds.push(id);
  const positionOf = await findNodes(scan, nodeIds.values.slice());

  for (const { type, id, tags, ways = [], points: given, line, nodesStart, nodesEnd } of pending) {
    const extent = new Extent();
    const points: Point[] = [];
    const add = (point: Point | undefined): void => {
      if (!point || Number.isNaN(point[0])) return;
      points.push(point);
      extent.add(point[0], point[1]);
    };
    given?.forEach(add);
    for (let at = nodesStart; at < nodesEnd; at++) add(positionOf(nodeIds.at(at)));
    for (const way of ways) {
      const member = members.get(way);
      (member?.points ?? member?.nodes?.map(positionOf))?.forEach(add);
    }
    const position = points.length > 0 ? extent.centre() : undefined;
    addOsmElement(reading, { type, id, tags, position, points, radius: extent.radius() }, line);
  }
}

/** Adds what has a position of its own, and gives the rest. The ids of the nodes that those need go into `nodeIds`. */
async function readTagged(scan: OsmScan, reading: Reading, nodeIds: NumberColumn): Promise<Pending[]> {
  const { classifier, collector } = reading;
  const pending: Pending[] = [];
  const postpone = ({ type, id, tags, nodes = [], ways, points }: OsmElement, line: number): void => {
    const nodesStart = nodeIds.length;
    if (!points) for (const node of nodes) nodeIds.push(node);
    pending.push({ type, id, tags, ways, points, line, nodesStart, nodesEnd: nodeIds.length });
  };
  let streetWays = 0;
  const onElement = (element: OsmElement, line: number): void => {
    const { type, id, position, nodes, ways, points, tags } = element;
    if (!tags) return;
    const needsNodes = !position && Boolean(nodes?.length || ways?.length);
    if (!needsNodes) return addOsmElement(reading, element, line);
    const placeKind = placeKindOf(type, tags);
    if (placeKind === 'locality' || classifier.osm(tags)) return postpone(element, line);
    if (placeKind !== 'street' || streetWays === MAX_STREET_WAYS) return addOsmElement(reading, element, line);
    streetWays++;
    const street = { name: tags.name, highway: tags.highway };
    postpone({ type, id, tags: street, nodes: thinWay(nodes ?? []), points: points && thinWay(points) }, line);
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

/** Gives the position of any of `wanted`, unless the file lacks that node. It sorts `wanted`. */
async function findNodes(scan: OsmScan, wanted: Float64Array): Promise<PositionOf> {
  const ids = new SortedIds(wanted.sort());
  const positions = new Float64Array(2 * wanted.length).fill(NaN);
  const onElement = ({ type, id, position }: OsmElement): void => {
    if (type !== 'node' || !position) return;
    const at = ids.indexOf(id);
    if (at < 0) return;
    positions[2 * at] = position[0];
    positions[2 * at + 1] = position[1];
  };
  if (wanted.length > 0) await scan({ wanted: 'node', ids: wanted }, { onElement });
  return (id) => {
    const at = ids.indexOf(id);
    return at < 0 ? undefined : [positions[2 * at], positions[2 * at + 1]];
  };
}

/** A format of OpenStreetMap's, from the way to go through its elements. */
export function osmFormat(recognises: VenueFormat['recognises'], scan: (file: InputFile) => OsmScan): VenueFormat {
  return { recognises, scan, read: (file, reading) => readOsm(scan(file), reading) };
}
