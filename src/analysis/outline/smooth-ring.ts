import type { Gate } from './gates.js';

const RELAXATIONS = 2;
/** In reaches: a corner that strays less from the straight line is dropped. */
const TOLERANCE = 0.06;
/** A corner that turns by more than 25° is cut off. */
const COS_OF_SHARP = Math.cos((25 * Math.PI) / 180);

export interface Corner {
  readonly x: number;
  readonly y: number;
  /** Whether it must be published to the last digit. */
  readonly isExact: boolean;
}

/** A smooth line through a ring of gates, not closed. */
export function smoothRing(gates: readonly Gate[], reach: number): Corner[] {
  const corners = gates.map((gate) => cornerAt(gate, gate.level));
  for (let round = 0; round < RELAXATIONS; round++) relax(gates, corners);
  const kept = simplify(gates, corners, TOLERANCE * reach);
  return kept.flatMap((index, i) => {
    const before = kept[(i + kept.length - 1) % kept.length];
    const after = kept[(i + 1) % kept.length];
    return cutCorner(gates, corners, before, index, after);
  });
}

function cornerAt({ x, y, dx, dy, isNarrow }: Gate, share: number): Corner {
  return { x: x + share * dx, y: y + share * dy, isExact: isNarrow };
}

/** Where the line through two corners meets a gate, as a share of the gate. NaN or infinite where they are parallel. */
function shareWhereMet({ x, y, dx, dy }: Gate, from: Corner, to: Corner): number {
  const alongX = to.x - from.x;
  const alongY = to.y - from.y;
  return ((from.x - x) * alongY - (from.y - y) * alongX) / (dx * alongY - dy * alongX);
}

/** Whether the straight way from one corner to another goes through a gate, in the ring's direction. */
function passes(gate: Gate, from: Corner, to: Corner): boolean {
  const sideOf = ({ x, y }: Corner): number => gate.dx * (y - gate.y) - gate.dy * (x - gate.x);
  const share = shareWhereMet(gate, from, to);
  return sideOf(from) < 0 && sideOf(to) > 0 && share >= gate.least && share <= gate.most;
}

/** Slides each corner along its gate, halfway to the line between its neighbours. That irons out the mesh's zigzag. */
function relax(gates: readonly Gate[], corners: Corner[]): void {
  const count = gates.length;
  gates.forEach((gate, i) => {
    const straight = shareWhereMet(gate, corners[(i + count - 1) % count], corners[(i + 1) % count]);
    if (!Number.isFinite(straight)) return;
    const share = (gate.level + Math.max(gate.least, Math.min(gate.most, straight))) / 2;
    corners[i] = cornerAt(gate, share);
  });
}

/** The indices of the corners to keep: from each, the line goes straight on for as long as it stays close and legal. */
function simplify(gates: readonly Gate[], corners: readonly Corner[], tolerance: number): number[] {
  const count = gates.length;
  const canSkipBetween = (from: number, to: number): boolean => {
    const a = corners[from];
    const b = corners[to % count];
    const length = Math.sqrt((b.x - a.x) ** 2 + (b.y - a.y) ** 2);
    for (let i = from + 1; i < to; i++) {
      const offset = Math.abs((b.x - a.x) * (corners[i].y - a.y) - (b.y - a.y) * (corners[i].x - a.x)) / length;
      if (!(offset <= tolerance) || gates[i].isNarrow || !passes(gates[i], a, b)) return false;
    }
    return true;
  };
  const kept: number[] = [];
  for (let from = 0, to = 1; from < count; from = to, to++) {
    kept.push(from);
    while (to < count && canSkipBetween(from, to + 1)) to++;
  }
  return kept;
}

/** Chaikin's cut of a sharp corner, as deep as the gates around it allow. */
function cutCorner(
  gates: readonly Gate[],
  corners: readonly Corner[],
  before: number,
  index: number,
  after: number,
): Corner[] {
  const a = corners[before];
  const corner = corners[index];
  const b = corners[after];
  const inX = corner.x - a.x;
  const inY = corner.y - a.y;
  const outX = b.x - corner.x;
  const outY = b.y - corner.y;
  const cosine = (inX * outX + inY * outY) / Math.sqrt((inX ** 2 + inY ** 2) * (outX ** 2 + outY ** 2));
  if (!(cosine < COS_OF_SHARP) || corner.isExact) return [corner];

  const count = gates.length;
  for (const depth of [0.3, 0.12]) {
    const from = { x: corner.x - depth * inX, y: corner.y - depth * inY, isExact: a.isExact };
    const to = { x: corner.x + depth * outX, y: corner.y + depth * outY, isExact: b.isExact };
    // Each gate between the neighbours is passed by what is left of the two sides, or else must be by the cut.
    let isLegal = true;
    for (let i = (before + 1) % count; i !== after && isLegal; i = (i + 1) % count) {
      isLegal = passes(gates[i], a, from) || passes(gates[i], from, to) || passes(gates[i], to, b);
    }
    if (isLegal) return [from, to];
  }
  return [corner];
}
