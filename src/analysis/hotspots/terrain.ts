import { GAP_NEIGHBOURS, type Layout, type Tally } from '../tally.js';
import { Lattice } from './lattice.js';

/** In cells: what the widest kernel needs. */
const REACH = 10;

/** How the rows of a tally lie to each other. */
export interface Terrain {
  readonly lattice: Lattice;
  /** The rows that touch each row. */
  readonly neighbours: readonly (readonly number[])[];
  /** How many cells touch a cell in the middle of the grid: 8 for squares, 6 for hexagons. */
  readonly degree: number;
  /** 1 for the rows that a district may take: the occupied ones, and the gaps between them. */
  readonly built: Uint8Array;
}

// An evaluation runs hundreds of tallies over one layout.
const ofLayout = new WeakMap<Layout, Omit<Terrain, 'built'>>();

export function terrainOf({ layout, rowTotals }: Tally): Terrain {
  let fixed = ofLayout.get(layout);
  if (!fixed) {
    let degree = 1;
    const neighbours = Array.from(layout.cells, (cell) => {
      const cells = layout.grid.neighbours(cell);
      degree = Math.max(degree, cells.length);
      return cells.map((other) => layout.rowOfCell[other]).filter((row) => row >= 0);
    });
    fixed = { lattice: new Lattice(layout, REACH), neighbours, degree };
    ofLayout.set(layout, fixed);
  }
  const built = new Uint8Array(rowTotals.length);
  fixed.neighbours.forEach((others, row) => {
    let occupied = 0;
    for (const other of others) if (rowTotals[other] > 0) occupied++;
    built[row] = rowTotals[row] > 0 || occupied >= GAP_NEIGHBOURS ? 1 : 0;
  });
  return { ...fixed, built };
}

/** The groups of touching rows among `rows`. */
export function components({ neighbours }: Terrain, rows: Iterable<number>): number[][] {
  const left = new Set(rows);
  const groups: number[][] = [];
  for (const first of left) {
    left.delete(first);
    const group = [first];
    for (const row of group) for (const other of neighbours[row]) if (left.delete(other)) group.push(other);
    groups.push(group);
  }
  return groups;
}
