import { boxContains, boxRing, eastEdge, type Box } from './box.js';
import type { Grid } from './cells.js';
import type { Points } from './points.js';
import { bandArea, type Point } from './sphere.js';

/** A square grid whose crowded cells are quartered. With the venues, this decides the cells. */
export interface AdaptiveGridSpec {
  readonly kind: 'adaptive';
  readonly box: Box;
  /** Of the largest cells. */
  readonly columns: number;
  readonly rows: number;
  /** A cell with more venues is quartered, */
  readonly capacity: number;
  /** but no more than this many times. */
  readonly depth: number;
}

export type VenuePositions = Pick<Points, 'longitudes' | 'latitudes'>;

/** Squares on a lattice whose step is the side of the smallest cell, counted from the north-west corner. */
interface Quadtree {
  /** By cell. */
  readonly lefts: readonly number[];
  readonly tops: readonly number[];
  readonly sizes: readonly number[];
  /** The cell that holds a square of the lattice, or -1 beyond the box. */
  readonly cellAt: (column: number, row: number) => number;
}

/** Ids count from 1: the largest cells row by row from the north-west corner, each followed by its quarters in the same order. */
export function adaptiveGrid(spec: AdaptiveGridSpec, { longitudes, latitudes }: VenuePositions): Grid {
  const { box } = spec;
  const steps = 2 ** spec.depth;
  const [columns, rows] = [spec.columns * steps, spec.rows * steps];
  const width = (eastEdge(box) - box.west) / columns;
  const height = (box.north - box.south) / rows;
  const meridian = (column: number): number => (column === columns ? eastEdge(box) : box.west + column * width);
  const parallel = (row: number): number => (row === rows ? box.south : box.north - row * height);
  const columnOf = (longitude: number): number =>
    Math.min(columns - 1, Math.floor((longitude - box.west + (longitude < box.west ? 360 : 0)) / width));
  const rowOf = (latitude: number): number => Math.min(rows - 1, Math.floor((box.north - latitude) / height));

  const venueColumns: number[] = [];
  const venueRows: number[] = [];
  for (let venue = 0; venue < longitudes.length; venue++) {
    if (!boxContains(box, longitudes[venue], latitudes[venue])) continue;
    venueColumns.push(columnOf(longitudes[venue]));
    venueRows.push(rowOf(latitudes[venue]));
  }
  const tree = growQuadtree(spec, venueColumns, venueRows);
  const { lefts, tops, sizes } = tree;
  const side = Math.max(spec.columns, spec.rows);
  const span = (side - 1) * steps;

  return {
    size: sizes.length,
    side,
    locate: (longitude, latitude) =>
      boxContains(box, longitude, latitude) ? tree.cellAt(columnOf(longitude), rowOf(latitude)) : -1,
    includes: () => true,
    id: (cell) => cell + 1,
    area: (cell) => bandArea(parallel(tops[cell] + sizes[cell]), parallel(tops[cell]), width * sizes[cell]),
    centre: (cell) => [meridian(lefts[cell] + sizes[cell] / 2), parallel(tops[cell] + sizes[cell] / 2)],
    scaledCentre: (cell) => [
      (lefts[cell] + (sizes[cell] - steps) / 2) / span,
      (rows - tops[cell] - (sizes[cell] + steps) / 2) / span,
    ],
    ring(cell) {
      const [left, top, size] = [lefts[cell], tops[cell], sizes[cell]];
      return boxRing(meridian(left), parallel(top + size), meridian(left + size), parallel(top));
    },
    neighbours: (cell) => neighboursIn(tree, cell),
    uneven: {
      border: (cell) => borderIn(tree, cell).map(([column, row]) => [meridian(column), parallel(row)]),
    },
  };
}

function growQuadtree(spec: AdaptiveGridSpec, venueColumns: number[], venueRows: number[]): Quadtree {
  const { columns, rows, capacity, depth } = spec;
  const steps = 2 ** depth;
  const rootAt = (column: number, row: number): number => (row >> depth) * columns + (column >> depth);
  const venuesOfRoot = new Map<number, number[]>();
  venueColumns.forEach((column, venue) => {
    const root = rootAt(column, venueRows[venue]);
    const venues = venuesOfRoot.get(root);
    if (venues) venues.push(venue);
    else venuesOfRoot.set(root, [venue]);
  });

  // A node from 0 up is a cell. A negative one is split, and its four quarters stand in `nodes` from its absolute value on.
  const nodes = new Array<number>(columns * rows).fill(0);
  const [lefts, tops, sizes]: number[][] = [[], [], []];
  const grow = (node: number, left: number, top: number, size: number, venues: readonly number[]): void => {
    if (venues.length <= capacity || size === 1) {
      nodes[node] = sizes.length;
      lefts.push(left);
      tops.push(top);
      sizes.push(size);
      return;
    }
    const half = size / 2;
    const quarters: number[][] = [[], [], [], []];
    for (const venue of venues) quarters[quarterOf(venueColumns[venue], venueRows[venue], half)].push(venue);
    const first = nodes.length;
    nodes[node] = -first;
    nodes.push(0, 0, 0, 0);
    quarters.forEach((inside, i) => grow(first + i, left + (i % 2) * half, top + (i >> 1) * half, half, inside));
  };
  for (let root = 0; root < columns * rows; root++) {
    grow(root, (root % columns) * steps, Math.floor(root / columns) * steps, steps, venuesOfRoot.get(root) ?? []);
  }

  return {
    lefts,
    tops,
    sizes,
    cellAt(column, row) {
      if (column < 0 || row < 0 || column >= columns * steps || row >= rows * steps) return -1;
      let node = nodes[rootAt(column, row)];
      for (let half = steps >> 1; node < 0; half >>= 1) node = nodes[quarterOf(column, row, half) - node];
      return node;
    },
  };
}

/** 0 to 3: north-west, north-east, south-west, south-east. `half` is a power of two. */
function quarterOf(column: number, row: number, half: number): number {
  return (column & half ? 1 : 0) + (row & half ? 2 : 0);
}

/** Walks along the four sides, from one touching cell to the next. The upper and lower walks take in the corners. */
function neighboursIn({ lefts, tops, sizes, cellAt }: Quadtree, cell: number): number[] {
  const [left, top, size] = [lefts[cell], tops[cell], sizes[cell]];
  const found: number[] = [];
  const visit = (column: number, row: number): number => {
    const other = cellAt(column, row);
    if (other >= 0 && !found.includes(other)) found.push(other);
    return other;
  };
  for (let row = top - 1; row <= top + size; row += size + 1) {
    for (let column = left - 1; column <= left + size;) {
      const other = visit(column, row);
      column = other < 0 ? column + 1 : lefts[other] + sizes[other];
    }
  }
  for (let column = left - 1; column <= left + size; column += size + 1) {
    for (let row = top; row < top + size;) {
      const other = visit(column, row);
      row = other < 0 ? row + 1 : tops[other] + sizes[other];
    }
  }
  return found;
}

/** The cell's ring on the lattice, counterclockwise on the map, with a point wherever the cell beyond it changes. */
function borderIn({ lefts, tops, sizes, cellAt }: Quadtree, cell: number): Point[] {
  const [left, top, size] = [lefts[cell], tops[cell], sizes[cell]];
  const [right, bottom] = [left + size, top + size];
  const sides: { point(step: number): Point; beyond(step: number): number }[] = [
    { point: (step) => [left + step, bottom], beyond: (step) => cellAt(left + step, bottom) },
    { point: (step) => [right, bottom - step], beyond: (step) => cellAt(right, bottom - step - 1) },
    { point: (step) => [right - step, top], beyond: (step) => cellAt(right - step - 1, top - 1) },
    { point: (step) => [left, top + step], beyond: (step) => cellAt(left - 1, top + step) },
  ];
  const ring: Point[] = [];
  for (const side of sides) {
    for (let step = 0; step < size; step++) {
      if (step === 0 || side.beyond(step) !== side.beyond(step - 1)) ring.push(side.point(step));
    }
  }
  return [...ring, ring[0]];
}
