import type { District } from '../district.js';
import type { Points } from '../points.js';
import type { Point } from '../sphere.js';
import type { Layout } from '../tally.js';
import type { Seeds } from './skeleton.js';

/** In cell widths: a sampled venue that lies farther from the centre of its cell has been moved, or was never there. */
const MAX_DRIFT = 1.5;

export function seedsOf(
  { categories, rows }: District,
  { grid, cells, areas, plane }: Layout,
  points: Points,
  venuesOf: (row: number) => Int32Array,
): Seeds & { readonly rowOfMember: readonly number[] } {
  const [members, others, gaps]: Point[][] = [[], [], []];
  const rowOfMember: number[] = [];
  let cellWidth = 0;
  for (const row of rows) {
    const width = 1000 * Math.sqrt(areas[row]);
    cellWidth = Math.max(cellWidth, width);
    const before = members.length + others.length;
    for (const venue of venuesOf(row)) {
      const x = plane.east(points.longitudes[venue]);
      const y = plane.north(points.latitudes[venue]);
      const dx = plane.east(points.focalLongitudes[venue]) - x;
      const dy = plane.north(points.focalLatitudes[venue]) - y;
      if (dx * dx + dy * dy > (MAX_DRIFT * width) ** 2) continue;
      const isMember = categories.includes(points.categories[venue]);
      (isMember ? members : others).push([x, y]);
      if (isMember) rowOfMember.push(row);
    }
    if (members.length + others.length === before) gaps.push(plane.project(grid.centre(cells[row])));
  }
  // Where all its venues have drifted away, its cells are all that is known of it.
  if (members.length === 0)
    return { categories, members: [...others, ...gaps], others: [], gaps: [], cellWidth, rowOfMember };
  return { categories, members, others, gaps, cellWidth, rowOfMember };
}
