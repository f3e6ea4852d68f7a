import type { Point } from '../sphere.js';
import type { Gates } from './gates.js';

const RELAXATIONS = 2;
/** In reaches: a corner that strays less from the straight line is dropped. */
const TOLERANCE = 0.06;
/** A corner that turns by more than 25° is cut off, */
const COS_OF_SHARP = Math.cos((25 * Math.PI) / 180);
/** by the first of these shares of its two sides that the gates allow. */
const CUT_DEPTHS = [0.3, 0.12];

/** Not closed. */
export interface Ring {
  readonly corners: Point[];
  /** By corner: whether it must be published to the last digit. */
  readonly isExact: boolean[];
}

/** A line with a corner on each gate. The two places after those hold the ends of a cut that is being tried. */
interface Line {
  readonly gates: Gates;
  readonly x: Float64Array;
  readonly y: Float64Array;
}

/** A smooth line through a ring of gates. */
export function smoothRing(gates: Gates, reach: number): Ring {
  const line: Line = { gates, x: new Float64Array(gates.count + 2), y: new Float64Array(gates.count + 2) };
  for (let gate = 0; gate < gates.count; gate++) placeCorner(line, gate, gates.level[gate]);
  for (let round = 0; round < RELAXATIONS; round++) relax(line);
  const kept = simplify(line, TOLERANCE * reach);

  const ring: Ring = { corners: [], isExact: [] };
  const add = (place: number, isExact: boolean): void => {
    ring.corners.push([line.x[place], line.y[place]]);
    ring.isExact.push(isExact);
  };
  kept.forEach((corner, i) => {
    const before = kept[(i + kept.length - 1) % kept.length];
    const after = kept[(i + 1) % kept.length];
    if (!findCut(line, before, corner, after)) return add(corner, gates.isNarrow[corner]);
    add(gates.count, gates.isNarrow[before]);
    add(gates.count + 1, gates.isNarrow[after]);
  });
  return ring;
}

function placeCorner({ gates, x, y }: Line, gate: number, share: number): void {
  x[gate] = gates.x[gate] + share * gates.dx[gate];
  y[gate] = gates.y[gate] + share * gates.dy[gate];
}

/** Where the line through two corners meets a gate, as a share of the gate. NaN or infinite where they are parallel. */
function shareWhereMet({ gates, x, y }: Line, gate: number, from: number, to: number): number {
  const alongX = x[to] - x[from];
  const alongY = y[to] - y[from];
  const across = (x[from] - gates.x[gate]) * alongY - (y[from] - gates.y[gate]) * alongX;
  return across / (gates.dx[gate] * alongY - gates.dy[gate] * alongX);
}

/** Below 0 for a corner that the ring reaches before the gate, and above 0 for one after it. */
function sideOf({ gates, x, y }: Line, gate: number, corner: number): number {
  return gates.dx[gate] * (y[corner] - gates.y[gate]) - gates.dy[gate] * (x[corner] - gates.x[gate]);
}

/** Whether the straight way from one corner to another goes through a gate, in the ring's direction. */
function passes(line: Line, gate: number, from: number, to: number): boolean {
  if (!(sideOf(line, gate, from) < 0 && sideOf(line, gate, to) > 0)) return false;
  const share = shareWhereMet(line, gate, from, to);
  return share >= line.gates.least[gate] && share <= line.gates.most[gate];
}

/** Slides each corner along its gate, halfway to the line between its neighbours. That irons out the mesh's zigzag. */
function relax(line: Line): void {
  const { count, level, least, most } = line.gates;
  for (let gate = 0; gate < count; gate++) {
    const straight = shareWhereMet(line, gate, (gate + count - 1) % count, (gate + 1) % count);
    if (!Number.isFinite(straight)) continue;
    placeCorner(line, gate, (level[gate] + Math.max(least[gate], Math.min(most[gate], straight))) / 2);
  }
}

/** The corners to keep: from each, the line goes straight on for as long as it stays close and legal. */
function simplify(line: Line, tolerance: number): number[] {
  const { gates, x, y } = line;
  const canSkipBetween = (from: number, to: number): boolean => {
    const end = to % gates.count;
    const alongX = x[end] - x[from];
    const alongY = y[end] - y[from];
    const length = Math.sqrt(alongX * alongX + alongY * alongY);
    for (let i = from + 1; i < to; i++) {
      const offset = Math.abs(alongX * (y[i] - y[from]) - alongY * (x[i] - x[from])) / length;
      if (!(offset <= tolerance) || gates.isNarrow[i] || !passes(line, i, from, end)) return false;
    }
    return true;
  };
  const kept: number[] = [];
  for (let from = 0, to = 1; from < gates.count; from = to, to++) {
    kept.push(from);
    while (to < gates.count && canSkipBetween(from, to + 1)) to++;
  }
  return kept;
}

/** Chaikin's cut of a sharp corner, as deep as the gates around it allow. If there is one, its ends are left in the line. */
function findCut(line: Line, before: number, corner: number, after: number): boolean {
  const { gates, x, y } = line;
  const inX = x[corner] - x[before];
  const inY = y[corner] - y[before];
  const outX = x[after] - x[corner];
  const outY = y[after] - y[corner];
  const cosine = (inX * outX + inY * outY) / Math.sqrt((inX * inX + inY * inY) * (outX * outX + outY * outY));
  if (!(cosine < COS_OF_SHARP) || gates.isNarrow[corner]) return false;

  const { count } = gates;
  const from = count;
  const to = count + 1;
  for (const depth of CUT_DEPTHS) {
    x[from] = x[corner] - depth * inX;
    y[from] = y[corner] - depth * inY;
    x[to] = x[corner] + depth * outX;
    y[to] = y[corner] + depth * outY;
    // Each gate between the neighbours is passed by what is left of the two sides, or else must be by the cut.
    let isLegal = true;
    for (let gate = (before + 1) % count; gate !== after && isLegal; gate = (gate + 1) % count) {
      isLegal = passes(line, gate, before, from) || passes(line, gate, from, to) || passes(line, gate, to, after);
    }
    if (isLegal) return true;
  }
  return false;
}
