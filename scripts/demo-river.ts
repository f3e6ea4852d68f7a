// The demo's tiles have no coastline, and without the Río de la Plata nobody would know Montevideo. So its shore is traced
// around what is mapped on land: the river is what a large wheel can reach from the south. It is good to a street's width in
// town, and only roughly right along the open country.

import { coordAll } from '@turf/turf';
import { contours } from 'd3-contour';
import type { TileFeature } from './demo-venues.js';

/** The tiles' extent, carried on to the south. */
const [WEST, SOUTH, EAST, NORTH] = [-56.3379, -35.04, -55.9863, -34.8138];
/** In degrees: about 25 m each way. */
const [STEP_X, STEP_Y] = [0.000274, 0.000225];
const [COLUMNS, ROWS] = [Math.ceil((EAST - WEST) / STEP_X), Math.ceil((NORTH - SOUTH) / STEP_Y)];
/** In steps: the wheel that cannot get between farm roads, the one that then gets into the docks, and the quay's width. */
const [LARGE_WHEEL, SMALL_WHEEL, QUAY] = [26, 5, 1.2];
const LAND_KEYS = ['highway', 'building', 'landuse', 'leisure', 'railway', 'amenity', 'natural', 'barrier'];

/** The rings of the river, in degrees. */
export function traceRiver(features: Iterable<TileFeature>): number[][][] {
  const fromLand = distancesFrom(markLand(features));
  const southEdge = (at: number): boolean => at >= (ROWS - 1) * COLUMNS;
  const open = flood(southEdge, (at) => fromLand[at] > LARGE_WHEEL);
  const fromOpen = distancesFrom(open);
  const near = flood(
    (at) => open[at] === 1,
    (at) => fromLand[at] > SMALL_WHEEL && fromOpen[at] < 1.25 * LARGE_WHEEL,
  );
  const depths = Array.from(distancesFrom(near), (distance, at) =>
    Math.min(SMALL_WHEEL - distance, fromLand[at] - QUAY),
  );
  const { coordinates } = contours().size([COLUMNS, ROWS]).contour(depths, 0);
  return coordinates.flat().map((ring) => ring.map(([x, y]) => [WEST + x * STEP_X, NORTH - y * STEP_Y]));
}

function markLand(features: Iterable<TileFeature>): Uint8Array {
  const land = new Uint8Array(COLUMNS * ROWS);
  for (const { tags, geometry } of features) {
    if (!LAND_KEYS.some((key) => key in tags) || tags.natural === 'bay' || tags.boundary) continue;
    const shape = geometry();
    const lines =
      shape.type === 'MultiLineString' || shape.type === 'Polygon'
        ? shape.coordinates
        : shape.type === 'MultiPolygon'
          ? shape.coordinates.flat()
          : [coordAll(shape)];
    for (const line of lines) {
      const points = line.map(([x, y]) => [(x - WEST) / STEP_X, (NORTH - y) / STEP_Y]);
      points.forEach(([x2, y2], i) => {
        const [x1, y1] = points[Math.max(0, i - 1)];
        const steps = Math.ceil(Math.hypot(x2 - x1, y2 - y1)) + 1;
        for (let step = 0; step <= steps; step++) {
          const [column, row] = [x1 + ((x2 - x1) * step) / steps, y1 + ((y2 - y1) * step) / steps].map(Math.floor);
          if (column >= 0 && column < COLUMNS && row >= 0) land[row * COLUMNS + column] = 1;
        }
      });
    }
  }
  return land;
}

/** Chamfer distances, in one sweep down and one up. */
function distancesFrom(marks: Uint8Array): Float32Array {
  const distances = new Float32Array(marks.length).map((_, at) => (marks[at] ? 0 : 1e6));
  for (const way of [1, -1]) {
    for (let i = COLUMNS + 1; i < marks.length - COLUMNS - 1; i++) {
      const at = way > 0 ? i : marks.length - 1 - i;
      const above = at - way * COLUMNS;
      const column = at % COLUMNS;
      const behind =
        column === (way > 0 ? 0 : COLUMNS - 1)
          ? Infinity
          : Math.min(distances[at - way] + 1, distances[above - way] + Math.SQRT2);
      const ahead = column === (way > 0 ? COLUMNS - 1 : 0) ? Infinity : distances[above + way] + Math.SQRT2;
      distances[at] = Math.min(distances[at], distances[above] + 1, behind, ahead);
    }
  }
  return distances;
}

function flood(isStart: (at: number) => boolean, mayEnter: (at: number) => boolean): Uint8Array {
  const reached = new Uint8Array(COLUMNS * ROWS).map((_, at) => Number(isStart(at)));
  const queue = [...reached.keys()].filter((at) => reached[at] === 1);
  for (const at of queue) {
    const column = at % COLUMNS;
    for (const next of [at - COLUMNS, at + COLUMNS, column > 0 ? at - 1 : -1, column < COLUMNS - 1 ? at + 1 : -1]) {
      if (reached[next] !== 0 || !mayEnter(next)) continue;
      reached[next] = 1;
      queue.push(next);
    }
  }
  return reached;
}
