import { OPENSTREETMAP } from '../credits.js';
import { Extent } from '../geometry/centre.js';
import { NumberColumn } from '../number-column.js';
import { addOsmElement, type OsmElement } from '../places/osm-element.js';
import { MAX_STREET_WAYS, placeKindOf, thinWay } from '../places/osm-places.js';
import { venueSieve } from '../places/osm-sieve.js';
import type { Reading } from '../reading.js';
import type { InputFile } from './input-file.js';
import { NodePositions } from './node-positions.js';
import type { OsmScan } from './osm-scan.js';
import type { VenueFormat } from './venue-format.js';

/** A way or relation that waits for its nodes. */
interface Pending extends Pick<OsmElement, 'type' | 'id' | 'tags' | 'ways' | 'points'> {
  readonly line: number;
  /** The numbers of its own nodes stand in one column with those of all others, from here up to there. */
  readonly nodesStart: number;
  readonly nodesEnd: number;
}

/** The nodes of all pending elements. */
interface PendingNodes {
  readonly numbers: NumberColumn;
  readonly positions: NodePositions;
}

/**
 * Reads the venues of an OpenStreetMap file, and the places and streets that name their districts. A way or relation lies at
 * the centre of its nodes, which come before it and are far too many to keep. So the file is read up to three times: for the
 * venues, for the ways of their relations, and for only those nodes that are then known to matter.
 */
async function readOsm(scan: OsmScan, reading: Reading): Promise<void> {
  reading.collector.credit(OPENSTREETMAP);
  reading.osmScans?.push(scan);
  const nodes: PendingNodes = { numbers: new NumberColumn(), positions: new NodePositions() };
  const pending = await readTagged(scan, reading, nodes);
  if (pending.length === 0) return;

  const members = await findWays(scan, new Set(pending.flatMap(({ ways }) => ways ?? [])));
  for (const { points, nodes: ids = [] } of members.values())
    if (!points) for (const id of ids) nodes.positions.want(id);
  await findNodes(scan, nodes.positions);
  for (const element of pending) addOsmElement(reading, located(element, nodes, members), element.line);
}

function located(
  { type, id, tags, ways, points: own, nodesStart, nodesEnd }: Pending,
  { numbers, positions }: PendingNodes,
  members: ReadonlyMap<number, OsmElement>,
): OsmElement {
  const points = own ? [...own] : [];
  for (let at = nodesStart; at < nodesEnd; at++) points.push(positions.at(numbers.at(at)));
  for (const way of ways ?? []) {
    const member = members.get(way);
    const line = member?.points ?? member?.nodes?.map((node) => positions.at(positions.want(node)));
    for (const point of line ?? []) points.push(point);
  }
  const found = points.filter((point) => !Number.isNaN(point[0]));
  const extent = new Extent();
  for (const point of found) extent.add(point[0], point[1]);
  const position = found.length > 0 ? extent.centre() : undefined;
  return { type, id, tags, position, points: found, radius: extent.radius() };
}

/** Adds what has a position of its own, and gives the rest. The nodes that those need go into `PendingNodes`. */
async function readTagged(scan: OsmScan, reading: Reading, { numbers, positions }: PendingNodes): Promise<Pending[]> {
  const { classifier, collector } = reading;
  const pending: Pending[] = [];
  const postpone = ({ type, id, tags, nodes = [], ways, points }: OsmElement, line: number): void => {
    const nodesStart = numbers.length;
    if (!points) for (const node of nodes) numbers.push(positions.want(node));
    pending.push({ type, id, tags, ways, points, line, nodesStart, nodesEnd: numbers.length });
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
  await scan(
    { wanted: 'tagged', sieve: venueSieve(classifier) },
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

async function findNodes(scan: OsmScan, positions: NodePositions): Promise<void> {
  const ids = positions.sortedIds();
  const onElement = ({ type, id, position }: OsmElement): void => {
    if (type === 'node' && position) positions.found(id, position);
  };
  if (ids.length > 0) await scan({ wanted: 'node', ids }, { onElement });
}

/** A format of OpenStreetMap's, from the way to go through its elements. */
export function osmFormat(recognises: VenueFormat['recognises'], scan: (file: InputFile) => OsmScan): VenueFormat {
  return { recognises, scan, read: (file, reading) => readOsm(scan(file), reading) };
}
