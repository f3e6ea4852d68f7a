import Flatbush from 'flatbush';
import type { Polygon } from 'geojson';
import { signedArea } from '../hull.js';
import type { Plane } from '../plane.js';
import type { Point } from '../sphere.js';
import { gateFinder, type Gates } from './gates.js';
import type { Mesh } from './mesh.js';
import { skeletonOf, type Seeds, type Skeleton } from './skeleton.js';
import { smoothRing, type Ring } from './smooth-ring.js';
import { divideLand, type Territory } from './territory.js';

/** In square metres, and in square reaches. A smaller hole is a block that happens to have no venue, and is filled. */
const MIN_HOLE_AREA = 80_000;
const MIN_HOLE_REACHES = 12;
/** In reaches: no outline goes farther from its skeleton. */
const MAX_MARGIN = 4;

export interface Outline {
  /** Null for a district all of whose venues lie on the very spots of another's. */
  readonly polygon: Polygon | null;
  /** The indices of the members that it could not take in, because a rival cuts them off. */
  readonly lost: readonly number[];
}

/**
 * A concave, smooth and valid polygon around each district's venues. Those of districts that share a category do not
 * overlap. docs/methods.md explains the steps.
 */
export function drawOutlines(allSeeds: Iterable<Seeds>, plane: Plane): Outline[] {
  const districts = Array.from(allSeeds, skeletonOf);
  const outlines = new Array<Outline>(districts.length);
  for (const group of rivalGroups(districts)) {
    const { mesh, territories } = divideLand(group.map((index) => districts[index]));
    const gatesAround = gateFinder(mesh);
    group.forEach((index, i) => {
      const territory = territories[i];
      const lost = [...territory.members.keys()].filter((member) => !territory.holds(territory.members[member]));
      outlines[index] = { polygon: outlineOf(mesh, territory, gatesAround(territory), plane), lost };
    });
  }
  return outlines;
}

/** Groups the districts that could get in each other's way. Most are alone. */
function rivalGroups(districts: readonly Skeleton[]): number[][] {
  if (districts.length === 0) return [];
  const boxes = districts.map(boxOf);
  const index = new Flatbush(boxes.length);
  for (const box of boxes) index.add(...box);
  index.finish();

  const left = new Set(districts.keys());
  const groups: number[][] = [];
  for (const first of left) {
    left.delete(first);
    const group = [first];
    for (const district of group) {
      const { categories } = districts[district];
      for (const other of index.search(...boxes[district])) {
        if (!left.has(other) || !districts[other].categories.some((each) => categories.includes(each))) continue;
        left.delete(other);
        group.push(other);
      }
    }
    groups.push(group.sort((a, b) => a - b));
  }
  return groups;
}

function boxOf({ box: { west, south, east, north }, reach }: Skeleton): [number, number, number, number] {
  const margin = MAX_MARGIN * reach;
  return [west - margin, south - margin, east + margin, north + margin];
}

function outlineOf(mesh: Mesh, territory: Territory, allGates: readonly Gates[], plane: Plane): Polygon | null {
  const { reach } = territory;
  const rings = allGates.map((gates) => {
    const ring = smoothRing(gates, reach);
    return { gates, ring, area: signedArea(ring.corners) / 2 };
  });
  const shell = rings.find(({ area }) => area > 0);
  if (!shell) return null;
  const holes = rings.filter(
    ({ area, gates }) =>
      area < 0 &&
      (-area >= Math.max(MIN_HOLE_AREA, MIN_HOLE_REACHES * reach ** 2) || holdsRival(mesh, territory, gates)),
  );
  return { type: 'Polygon', coordinates: [shell, ...holes].map(({ ring }) => onGlobe(ring, plane)) };
}

function holdsRival(mesh: Mesh, territory: Territory, hole: Gates): boolean {
  const enclosed = mesh.flood([hole.outside], (site) => !territory.holds(site));
  return enclosed.some((site) => territory.isRivals(site));
}

/** Closed, and rounded to about a centimetre where that is safe. */
function onGlobe({ corners, isExact }: Ring, plane: Plane): Point[] {
  const ring = corners.map((corner, i): Point => {
    const longitude = plane.longitude(corner[0]);
    const latitude = plane.latitude(corner[1]);
    return isExact[i] ? [longitude, latitude] : [Math.round(longitude * 1e7) / 1e7, Math.round(latitude * 1e7) / 1e7];
  });
  return ring.concat([ring[0]]);
}
