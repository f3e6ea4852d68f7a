import { OPENSTREETMAP } from '../credits.js';
import { Extent } from '../geometry/centre.js';
import { addOsmElement, type OsmElement } from '../places/osm-element.js';
import type { Reading } from '../reading.js';

/** Goes through a file's elements once. It may leave out those that `wanted` does not name. */
export type OsmScan = (
  wanted: 'tagged' | 'way' | 'node',
  onElement: (element: OsmElement, line: number) => void,
) => Promise<void>;

/**
 * Reads the venues of an OpenStreetMap file. A way or relation lies at the centre of its nodes, which come before it
 * and are far too many to keep. So the file is read up to three times: for the venues, for the ways of their relations,
 * and for only those nodes that are then known to matter.
 */
export async function readOsm(scan: OsmScan, reading: Reading): Promise<void> {
  reading.collector.credit(OPENSTREETMAP);
  const pending: { element: OsmElement; line: number }[] = [];
  await scan('tagged', (element, line) => {
    if (!element.tags) return;
    const { position, nodes, ways, tags } = element;
    if (position || !(nodes?.length || ways?.length) || !reading.classifier.osm(tags))
      addOsmElement(reading, element, line);
    else pending.push({ element, line });
  });
  if (pending.length === 0) return;

  const nodesOfWay = new Map<number, number[]>(
    pending.flatMap(({ element }) => element.ways?.map((id) => [id, []] as [number, number[]]) ?? []),
  );
  if (nodesOfWay.size > 0) {
    await scan('way', ({ type, id, nodes = [] }) => {
      if (type === 'way' && nodesOfWay.has(id)) nodesOfWay.set(id, nodes);
    });
  }
  const nodesOf = ({ nodes = [], ways = [] }: OsmElement): number[] =>
    nodes.concat(ways.flatMap((id) => nodesOfWay.get(id) ?? []));

  const ids = Float64Array.from(pending.flatMap(({ element }) => nodesOf(element))).sort();
  const positions = new Float64Array(2 * ids.length).fill(NaN);
  await scan('node', ({ type, id, position }) => {
    if (type !== 'node' || !position) return;
    const at = firstIndexOf(ids, id);
    if (ids[at] === id) positions.set(position, 2 * at);
  });

  for (const { element, line } of pending) {
    const extent = new Extent();
    for (const at of nodesOf(element).map((id) => 2 * firstIndexOf(ids, id)))
      extent.add(positions[at], positions[at + 1]);
    const centre = extent.centre();
    addOsmElement(reading, { ...element, position: Number.isNaN(centre[0]) ? undefined : centre }, line);
  }
}

function firstIndexOf(sorted: Float64Array, value: number): number {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (sorted[middle] < value) low = middle + 1;
    else high = middle;
  }
  return low;
}
