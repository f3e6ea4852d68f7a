import { nextEdge, type Mesh } from './mesh.js';
import type { Territory } from './territory.js';

/** No outline comes nearer to a site than this part of the edge that it crosses. */
const MIN_SHARE = 0.04;
/** Beside a rival each keeps to its own half of every edge, so that the two cannot meet. */
const MAX_SHARE_BESIDE_RIVAL = 0.47;
/** In reaches: how far an outline may be from the site inside it. */
const MAX_DISTANCE = 1.2;
/** In metres. Through thinner triangles, a line that is rounded to centimetres could touch another. */
const MIN_TRIANGLE_HEIGHT = 0.5;

/**
 * An edge of the mesh from a site inside a district to one outside. Any line that passes a ring of gates in order, each
 * between its `least` and `most`, is a simple ring with the same sites on either side. So it can be smoothed safely.
 */
export interface Gate {
  /** The site inside, and the way to the one outside. */
  readonly x: number;
  readonly y: number;
  readonly dx: number;
  readonly dy: number;
  readonly outside: number;
  /** Shares of that way. */
  readonly least: number;
  readonly most: number;
  /** Where the relief passes 0. */
  readonly level: number;
  readonly isNarrow: boolean;
}

/** The rings of gates around a territory: its shell runs counterclockwise, and its holes clockwise. */
export function gatesAround(mesh: Mesh, territory: Territory): Gate[][] {
  const passed = new Set<number>();
  const rings: Gate[][] = [];
  for (const site of territory.sites()) {
    for (let first = mesh.firstEdge(site); first >= 0; first = mesh.nextAround(first)) {
      if (territory.holds(mesh.end(first)) || passed.has(first)) continue;
      const ring: Gate[] = [];
      for (let edge = first; !passed.has(edge); edge = nextGate(mesh, territory, edge)) {
        passed.add(edge);
        ring.push(gateOf(mesh, territory, edge));
      }
      rings.push(ring);
    }
  }
  return rings;
}

/** A line that enters a triangle with sites on both sides has one other edge to leave by. */
function nextGate(mesh: Mesh, territory: Territory, edge: number): number {
  const fromInside = nextEdge(mesh.twins[edge]);
  return territory.holds(mesh.end(fromInside)) ? nextEdge(fromInside) : fromInside;
}

function gateOf(mesh: Mesh, territory: Territory, edge: number): Gate {
  const { reach } = territory;
  const inside = mesh.starts[edge];
  const outside = mesh.end(edge);
  const left = mesh.end(nextEdge(mesh.twins[edge]));
  const right = mesh.end(nextEdge(edge));
  const x = mesh.x(inside);
  const y = mesh.y(inside);
  const dx = mesh.x(outside) - x;
  const dy = mesh.y(outside) - y;

  const besideRival = territory.isRivals(outside) || territory.isRivals(left) || territory.isRivals(right);
  const most = Math.min(
    besideRival ? MAX_SHARE_BESIDE_RIVAL : 1 - MIN_SHARE,
    (MAX_DISTANCE * reach) / mesh.length(edge),
  );
  const least = Math.min(MIN_SHARE, most / 2);
  // Where a venue or a rival has overruled the relief, the outline takes the middle.
  const high = territory.heightAt(inside);
  const low = territory.heightAt(outside);
  const share = high > 0 && low <= 0 ? high / (high - low) : 0.5;
  const isNarrow = isThin(mesh, inside, outside, left) || isThin(mesh, inside, outside, right);
  return { x, y, dx, dy, outside, least, most, level: Math.max(least, Math.min(most, share)), isNarrow };
}

/** The least height of a triangle is twice its area over its longest side. */
function isThin(mesh: Mesh, a: number, b: number, c: number): boolean {
  const bx = mesh.x(b) - mesh.x(a);
  const by = mesh.y(b) - mesh.y(a);
  const cx = mesh.x(c) - mesh.x(a);
  const cy = mesh.y(c) - mesh.y(a);
  const longest = Math.sqrt(Math.max(bx * bx + by * by, cx * cx + cy * cy, (bx - cx) ** 2 + (by - cy) ** 2));
  return Math.abs(bx * cy - by * cx) < MIN_TRIANGLE_HEIGHT * longest;
}
