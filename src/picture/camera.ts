import { eastEdge } from '../analysis/box.js';
import { EARTH_RADIUS_METRES, RADIANS } from '../analysis/sphere.js';
import { firstView } from '../cartography/first-view.js';
import { mercator, nearLongitude, type Pixel, type Rectangle } from '../cartography/plane-geometry.js';
import type { Subject } from './picture-data.js';

/** In pixels: room for the labels of the outermost districts. */
const PADDING = 70;
const MAX_ZOOM = 16;
/** The world's width in pixels at zoom 0, as MapLibre counts. */
const WORLD = 512;

/** Where the map lies on a sheet. */
export interface Camera {
  readonly width: number;
  readonly height: number;
  readonly zoom: number;
  readonly metresPerPixel: number;
  readonly project: (position: readonly number[]) => Pixel;
}

export function cameraOn({ districts, box }: Subject, width: number, height: number): Camera {
  const [west, south, east, north]: Rectangle =
    districts.length > 0
      ? firstView(districts.map(({ outline }) => outline.coordinates[0]))
      : [box.west, box.south, eastEdge(box), box.north];
  const [[left, top], [right, bottom]] = [mercator([west, north]), mercator([east, south])];
  const fit = Math.min((width - 2 * PADDING) / (right - left), (height - 2 * PADDING) / (bottom - top));
  const scale = Math.min(fit, WORLD * 2 ** MAX_ZOOM);
  return {
    width,
    height,
    zoom: Math.log2(scale / WORLD),
    metresPerPixel: (2 * Math.PI * EARTH_RADIUS_METRES * Math.cos(((south + north) / 2) * RADIANS)) / scale,
    project(position) {
      const [x, y] = mercator([nearLongitude(position[0], (west + east) / 2), position[1]]);
      return [width / 2 + (x - (left + right) / 2) * scale, height / 2 + (y - (top + bottom) / 2) * scale];
    },
  };
}
