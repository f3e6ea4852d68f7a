import type { MultiPolygon } from 'geojson';
import { boundaryTest } from './boundary.js';
import type { Grid } from './cells.js';
import { squareGrid, type SquareGridSpec } from './square-grid.js';

/** A grid as plain data, which can be stored and sent to another thread. */
export type GridSpec = SquareGridSpec;

export async function createGrid(spec: GridSpec, boundary: MultiPolygon | null = null): Promise<Grid> {
  const grid = await Promise.resolve(squareGrid(spec));
  if (!boundary) return grid;
  const inside = boundaryTest(boundary);
  return { ...grid, includes: (cell) => inside(...grid.centre(cell)) };
}
