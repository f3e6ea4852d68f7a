import type { Skeleton } from './skeleton.js';

/** In reaches: the distance between samples. */
const STEP = 1.1;
/** In metres: a bay or a hole is kept where a circle of this radius fits between the venues, as in a river or a park. */
const BAY_RADIUS = 180;
/** In reaches: the bounds of that radius. */
const MIN_BAY = 1.8;
const MAX_BAY = 5;

/**
 * A district as heights on a square lattice: about the distance from its edge in reaches, above 0 inside and below outside.
 * The shape is the morphological closing of its skeleton, which is what a wheel rolling around the points cannot reach,
 * widened by the reach.
 */
export class Relief {
  private readonly step: number;
  private readonly west: number;
  private readonly south: number;
  private readonly columns: number;
  private readonly rows: number;
  private readonly heights: Float32Array;

  constructor({ points, reach, box }: Skeleton) {
    this.step = STEP * reach;
    const bay = Math.max(MIN_BAY * reach, Math.min(MAX_BAY * reach, BAY_RADIUS)) / this.step;
    // The odd fractions keep the lattice off the venues, which may lie on one of their own.
    this.west = box.west - (bay + 2.381) * this.step;
    this.south = box.south - (bay + 2.276) * this.step;
    this.columns = Math.ceil((box.east - this.west) / this.step + bay) + 3;
    this.rows = Math.ceil((box.north - this.south) / this.step + bay) + 3;

    // In steps, and only up to a little beyond the wheel's radius.
    const distances = new Float32Array(this.columns * this.rows).fill(bay + 1);
    for (let i = 0; i < points.length; i += 2) {
      const x = points[i];
      const y = points[i + 1];
      this.lowerToCone(distances, (x - this.west) / this.step, (y - this.south) / this.step, bay + 1, 0);
    }
    this.heights = this.rollWheel(distances, bay);
    this.blur();
  }

  /** Interpolated. Far outside, it is -1. */
  heightAt(x: number, y: number): number {
    const { heights, columns } = this;
    const u = (x - this.west) / this.step;
    const v = (y - this.south) / this.step;
    if (!(u >= 0 && v >= 0 && u < columns - 1 && v < this.rows - 1)) return -1;
    const column = Math.floor(u);
    const row = Math.floor(v);
    const at = row * columns + column;
    const below = heights[at] + (u - column) * (heights[at + 1] - heights[at]);
    const above = heights[at + columns] + (u - column) * (heights[at + columns + 1] - heights[at + columns]);
    return (below + (v - row) * (above - below)) * STEP;
  }

  /** Visits the samples on both sides of the edge. */
  forEachOnShore(visit: (x: number, y: number) => void): void {
    const { heights, columns, rows, step } = this;
    for (let row = 1; row < rows - 1; row++) {
      for (let column = 1, at = row * columns + 1; column < columns - 1; column++, at++) {
        const isLand = heights[at] > 0;
        const landAround =
          Number(heights[at - 1] > 0) +
          Number(heights[at + 1] > 0) +
          Number(heights[at - columns] > 0) +
          Number(heights[at + columns] > 0);
        if (isLand ? landAround < 4 : landAround > 0) visit(this.west + column * step, this.south + row * step);
      }
    }
  }

  /** Wherever the wheel's hub can be, it clears a circle up to one reach from the nearest point. */
  private rollWheel(distances: Float32Array, radius: number): Float32Array {
    const { columns, rows } = this;
    const heights = new Float32Array(distances.length);
    for (let at = 0; at < heights.length; at++) heights[at] = distances[at] < radius ? 2 : -2;
    for (let row = 1; row < rows - 1; row++) {
      for (let column = 1, at = row * columns + 1; column < columns - 1; column++, at++) {
        if (distances[at] < radius) continue;
        // Hubs farther out clear nothing that these do not.
        const nearest = Math.min(
          distances[at - 1],
          distances[at + 1],
          distances[at - columns],
          distances[at + columns],
        );
        if (nearest >= radius) continue;
        const cleared = distances[at] - 1 / STEP;
        this.lowerToCone(heights, column, row, cleared + 2, -cleared);
      }
    }
    return heights;
  }

  /** Within `radius` of a point, no value stays above `tip` plus its distance from that point. All in steps. */
  private lowerToCone(values: Float32Array, x: number, y: number, radius: number, tip: number): void {
    const { columns, rows } = this;
    const lastRow = Math.min(rows - 1, Math.floor(y + radius));
    for (let row = Math.max(0, Math.ceil(y - radius)); row <= lastRow; row++) {
      const dy = row - y;
      const halfWidth = Math.sqrt(Math.max(0, radius * radius - dy * dy));
      const lastColumn = Math.min(columns - 1, Math.floor(x + halfWidth));
      for (let column = Math.max(0, Math.ceil(x - halfWidth)); column <= lastColumn; column++) {
        const value = tip + Math.sqrt((column - x) * (column - x) + dy * dy);
        if (value < values[row * columns + column]) values[row * columns + column] = value;
      }
    }
  }

  /** With the weights 1, 4, 1 along each axis. It rounds corners, and leaves a straight edge where it is. */
  private blur(): void {
    const { heights, columns } = this;
    for (const stride of [1, columns]) {
      const sharp = heights.slice();
      for (let at = stride; at < heights.length - stride; at++) {
        heights[at] = (sharp[at - stride] + 4 * sharp[at] + sharp[at + stride]) / 6;
      }
    }
  }
}
