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
 * A ring of gates. A gate is an edge of the mesh from a site inside a district to one outside. Any line that passes the gates
 * in order, each between its `least` and `most`, is a simple ring with the same sites on either side. So it can be smoothed
 * safely. A region has millions of gates, so they stand in parallel arrays.
 */
export interface Gates {
  readonly count: number;
  /** The site inside, and the way to the one outside. */
  readonly x: Float64Array;
  readonly y: Float64Array;
  readonly dx: Float64Array;
  readonly dy: Float64Array;
  /** Shares of that way. */
  readonly least: Float64Array;
  readonly most: Float64Array;
  /** Where the relief passes 0. */
  readonly level: Float64Array;
  readonly isNarrow: boolean[];
  /** One of the sites outside. */
  readonly outside: number;
}

/** Gives the rings of gates around any territory of a mesh: its shell runs counterclockwise, and its holes clockwise. */
export function gateFinder(mesh: Mesh): (territory: Territory) => Gates[] {
  /** By edge: the last search that passed it. */
  const passedIn = new Int32Array(mesh.starts.length);
  let search = 0;
  return (territory) => {
    search++;
    const rings: Gates[] = [];
    for (const site of territory.sites()) {
      for (let first = mesh.firstEdge(site); first >= 0; first = mesh.nextAround(first)) {
        if (passedIn[first] === search || territory.holds(mesh.end(first))) continue;
        const edges: number[] = [];
        for (let edge = first; passedIn[edge] !== search; edge = nextGate(mesh, territory, edge)) {
          passedIn[edge] = search;
          edges.push(edge);
        }
        rings.push(gatesOn(mesh, territory, edges));
      }
    }
    return rings;
  };
}

/** A line that enters a triangle with sites on both sides has one other edge to leave by. */
function nextGate(mesh: Mesh, territory: Territory, edge: number): number {
  const fromInside = nextEdge(mesh.twins[edge]);
  return territory.holds(mesh.end(fromInside)) ? nextEdge(fromInside) : fromInside;
}

function gatesOn(mesh: Mesh, territory: Territory, edges: readonly number[]): Gates {
  const count = edges.length;
  const numbers = new Float64Array(7 * count);
  const [x, y, dx, dy, least, most, level] = [0, 1, 2, 3, 4, 5, 6].map((i) =>
    numbers.subarray(i * count, (i + 1) * count),
  );
  const gates: Gates = { count, x, y, dx, dy, least, most, level, isNarrow: [], outside: mesh.end(edges[0]) };
  for (let gate = 0; gate < count; gate++) setGate(gates, gate, mesh, territory, edges[gate]);
  return gates;
}

function setGate(gates: Gates, gate: number, mesh: Mesh, territory: Territory, edge: number): void {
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
    (MAX_DISTANCE * territory.reach) / Math.sqrt(dx * dx + dy * dy),
  );
  const least = Math.min(MIN_SHARE, most / 2);
  // Where a venue or a rival has overruled the relief, the outline takes the middle.
  const high = territory.heightAt(inside);
  const low = territory.heightAt(outside);
  const share = high > 0 && low <= 0 ? high / (high - low) : 0.5;

  gates.x[gate] = x;
  gates.y[gate] = y;
  gates.dx[gate] = dx;
  gates.dy[gate] = dy;
  gates.least[gate] = least;
  gates.most[gate] = most;
  gates.level[gate] = Math.max(least, Math.min(most, share));
  gates.isNarrow[gate] = isThin(mesh, inside, outside, left) || isThin(mesh, inside, outside, right);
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
