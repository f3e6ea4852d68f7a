import { extentOf, type Box } from '../box.js';
import type { Point } from '../sphere.js';

/** A district on the plane, in metres. */
export interface Seeds {
  readonly categories: readonly number[];
  /** Its venues, which the outline must hold. At least one. */
  readonly members: readonly Point[];
  /** The other venues in its cells, which tell how close things stand there. */
  readonly others: readonly Point[];
  /** The centres of its empty cells: the way from one part to another. */
  readonly gaps: readonly Point[];
  /** The side of its largest cell. */
  readonly cellWidth: number;
}

/** What an outline is grown from. Those of a whole region are kept at once, so points are flat: x, y, x, y and so on. */
export interface Skeleton extends Pick<Seeds, 'categories'> {
  readonly members: Float64Array;
  /** How far the outline keeps from a lone venue. */
  readonly reach: number;
  readonly points: Float64Array;
  /** Around the points, in metres. */
  readonly box: Box;
}

/** The reach is this part of the usual distance from a member to the third venue nearest to it, */
const REACH_PER_SPACING = 0.9;
/** or this part of that to the third member, so that a few venues in a busy quarter are not joined by threads; */
const REACH_PER_OWN_SPACING = 0.45;
/** but at least a street with its houses, */
const MIN_REACH = 35;
/** and at most this part of a cell, beyond which the method has seen nothing. */
const MAX_REACH_IN_CELLS = 0.7;
/** No outline is drawn with more than so many reaches across it, which bounds its cost. */
const MAX_REACHES_ACROSS = 80;
const SPACING_SAMPLES = 24;

/** Thins the venues to one for each square of a reach, and links them by a spanning tree so that they make one piece. */
export function skeletonOf(seeds: Seeds): Skeleton {
  const reach = reachOf(seeds);
  const taken = new Set<number>();
  const [x0, y0] = seeds.members[0];
  const thin = (points: readonly Point[]): Point[] =>
    points.filter((point) => {
      const square = Math.floor((point[0] - x0) / reach) * 32_768 + Math.floor((point[1] - y0) / reach);
      if (taken.has(square)) return false;
      taken.add(square);
      return true;
    });
  const [members, others, gaps] = [thin(seeds.members), thin(seeds.others), thin(seeds.gaps)];

  const nodes = [...members, ...others, ...gaps];
  const parents = spanningTree(nodes);
  const isLink = linksBetweenMembers(parents, members.length);
  const points: Point[] = [];
  nodes.forEach((node, i) => {
    if (isLink[i] === 0) return;
    points.push(node);
    if (i > 0) points.push(...stepsBetween(node, nodes[parents[i]], reach));
  });
  const { categories } = seeds;
  return { categories, members: flat(seeds.members), reach, points: flat(points), box: extentOf(points) };
}

function flat(points: readonly Point[]): Float64Array {
  const coordinates = new Float64Array(2 * points.length);
  for (let i = 0; i < points.length; i++) {
    coordinates[2 * i] = points[i][0];
    coordinates[2 * i + 1] = points[i][1];
  }
  return coordinates;
}

function reachOf({ members, others, gaps, cellWidth }: Seeds): number {
  const all = [...members, ...others];
  const stride = Math.ceil(members.length / SPACING_SAMPLES);
  const sample = members.filter((_, i) => i % stride === 0);
  const spacingAmong = (points: readonly Point[]): number =>
    sample.map((member) => thirdNearest(member, points)).sort((a, b) => a - b)[sample.length >> 1];
  const wanted = Math.max(REACH_PER_SPACING * spacingAmong(all), REACH_PER_OWN_SPACING * spacingAmong(members));
  const reach = Math.max(MIN_REACH, Math.min(wanted, MAX_REACH_IN_CELLS * cellWidth));

  const [x0, y0] = members[0];
  let radius = 0;
  for (const points of [members, others, gaps]) {
    for (const point of points) radius = Math.max(radius, Math.abs(point[0] - x0), Math.abs(point[1] - y0));
  }
  return Math.max(reach, radius / MAX_REACHES_ACROSS);
}

/** Points on the same spot do not count. Infinite where there are not three others. */
function thirdNearest([x, y]: Point, points: readonly Point[]): number {
  let [first, second, third] = [Infinity, Infinity, Infinity];
  for (const point of points) {
    const squared = (point[0] - x) ** 2 + (point[1] - y) ** 2;
    if (squared === 0 || squared >= third) continue;
    third = Math.max(second, squared);
    second = Math.max(first, Math.min(second, squared));
    first = Math.min(first, squared);
  }
  return Math.sqrt(third);
}

/** Prim's minimum spanning tree from node 0: the parent of each node. */
function spanningTree(nodes: readonly Point[]): Int32Array {
  const parents = new Int32Array(nodes.length);
  const squared = new Float64Array(nodes.length).fill(Infinity);
  const easts = new Float64Array(nodes.map((node) => node[0]));
  const norths = new Float64Array(nodes.map((node) => node[1]));
  const waiting = parents.map((_, i) => i + 1);
  let newest = 0;
  for (let left = nodes.length - 1; left > 0; left--) {
    const x = easts[newest];
    const y = norths[newest];
    let nearest = 0;
    let least = Infinity;
    for (let i = 0; i < left; i++) {
      const node = waiting[i];
      const distance = (easts[node] - x) ** 2 + (norths[node] - y) ** 2;
      if (distance < squared[node]) {
        squared[node] = distance;
        parents[node] = newest;
      }
      if (squared[node] < least) {
        least = squared[node];
        nearest = i;
      }
    }
    newest = waiting[nearest];
    waiting[nearest] = waiting[left - 1];
  }
  return parents;
}

/** 1 for the members, which are the first nodes, and for the nodes on the way from one to another. */
function linksBetweenMembers(parents: Int32Array, memberCount: number): Uint8Array {
  const isLink = new Uint8Array(parents.length);
  isLink[0] = 1;
  for (let member = 1; member < memberCount; member++) {
    for (let node = member; isLink[node] === 0; node = parents[node]) isLink[node] = 1;
  }
  return isLink;
}

/** Evenly between two points, at most one and a half reaches apart. */
function stepsBetween(from: Point, to: Point, reach: number): Point[] {
  const [dx, dy] = [to[0] - from[0], to[1] - from[1]];
  const parts = Math.ceil(Math.sqrt(dx * dx + dy * dy) / (1.5 * reach));
  const steps: Point[] = [];
  for (let i = 1; i < parts; i++) steps.push([from[0] + (dx * i) / parts, from[1] + (dy * i) / parts]);
  return steps;
}
