import Delaunator from 'delaunator';

/** Collects the sites of a mesh. A point that is added twice is one site. */
export class Sites {
  readonly coordinates: number[] = [];
  /** Keyed by the millimetres east, which is quick, and seldom shared. */
  private readonly columns = new Map<number, number[]>();

  /** The site of each of these points, which may be there already. */
  shareAll(coordinates: Float64Array): number[] {
    const sites: number[] = [];
    for (let i = 0; i < coordinates.length; i += 2) sites.push(this.share(coordinates[i], coordinates[i + 1]));
    return sites;
  }

  add(x: number, y: number): number {
    return this.coordinates.push(x, y) / 2 - 1;
  }

  private share(x: number, y: number): number {
    const key = (x * 1000) | 0;
    const column = this.columns.get(key);
    const known = column?.find((site) => this.coordinates[2 * site] === x && this.coordinates[2 * site + 1] === y);
    if (known !== undefined) return known;
    const site = this.add(x, y);
    if (column) column.push(site);
    else this.columns.set(key, [site]);
    return site;
  }
}

/** The edge that follows in its triangle. */
export const nextEdge = (edge: number): number => (edge % 3 === 2 ? edge - 2 : edge + 1);

/**
 * A Delaunay triangulation. Each edge has a direction and belongs to one triangle, around which edges run clockwise with
 * north up. Four far sites frame the rest, so that each of those is surrounded by triangles.
 */
export class Mesh {
  readonly size: number;
  /** The sites from this one on are the frame. */
  readonly frame: number;
  /** By edge: the site that it starts at, and the same edge in the triangle beyond it. */
  readonly starts: Uint32Array;
  readonly twins: Int32Array;
  private readonly coordinates: Float64Array;
  /** By site: an edge that starts there, or -1 for a site that is too near another to be triangulated. */
  private readonly firstEdges: Int32Array;
  /** By site: the last flood that reached it, and the site that it came from. */
  private readonly floodOf: Int32Array;
  private readonly cameFrom: Int32Array;
  private floods = 0;

  constructor({ coordinates }: Sites) {
    this.frame = coordinates.length / 2;
    this.size = this.frame + 4;
    this.coordinates = new Float64Array(2 * this.size);
    this.coordinates.set(coordinates);
    this.coordinates.set(frameAround(coordinates), coordinates.length);
    const { triangles, halfedges } = new Delaunator(this.coordinates);
    this.starts = triangles;
    this.twins = halfedges;
    this.floodOf = new Int32Array(this.size);
    this.cameFrom = new Int32Array(this.size);
    this.firstEdges = new Int32Array(this.size).fill(-1);
    for (let edge = 0; edge < triangles.length; edge++) this.firstEdges[triangles[edge]] = edge;
  }

  x(site: number): number {
    return this.coordinates[2 * site];
  }

  y(site: number): number {
    return this.coordinates[2 * site + 1];
  }

  end(edge: number): number {
    return this.starts[nextEdge(edge)];
  }

  /** With `nextAround`, walks the edges that start at a site. -1 if it has none, or is part of the frame. */
  firstEdge(site: number): number {
    return site < this.frame ? this.firstEdges[site] : -1;
  }

  /** -1 when the walk is back at the first edge. */
  nextAround(edge: number): number {
    const next = nextEdge(this.twins[edge]);
    return next === this.firstEdges[this.starts[edge]] ? -1 : next;
  }

  /** The sites that can be reached from `starts`, breadth first. With a `goal`, it ends at the first site of that. */
  flood(starts: readonly number[], mayEnter: (site: number) => boolean, goal?: ReadonlySet<number>): number[] {
    const { floodOf, cameFrom } = this;
    this.floods++;
    const reached: number[] = [];
    const reach = (site: number, from: number): void => {
      floodOf[site] = this.floods;
      cameFrom[site] = from;
      reached.push(site);
    };
    for (const site of starts) if (floodOf[site] !== this.floods) reach(site, -1);
    for (let i = 0; i < reached.length; i++) {
      const site = reached[i];
      if (goal?.has(site)) return reached.slice(0, i + 1);
      for (let edge = this.firstEdge(site); edge >= 0; edge = this.nextAround(edge)) {
        const other = this.end(edge);
        if (other < this.frame && floodOf[other] !== this.floods && mayEnter(other)) reach(other, site);
      }
    }
    return reached;
  }

  /** Empty where there is none. */
  shortestPath(starts: readonly number[], goal: ReadonlySet<number>, mayEnter: (site: number) => boolean): number[] {
    const end = this.flood(starts, mayEnter, goal).at(-1) ?? -1;
    const path: number[] = [];
    for (let site = goal.has(end) ? end : -1; site >= 0; site = this.cameFrom[site]) path.push(site);
    return path;
  }
}

function frameAround(coordinates: readonly number[]): number[] {
  const [x, y] = coordinates;
  let far = 0;
  for (let i = 0; i < coordinates.length; i += 2) {
    far = Math.max(far, 3 * Math.abs(coordinates[i] - x), 3 * Math.abs(coordinates[i + 1] - y));
  }
  return [x - far, y - far, x + far, y - far, x + far, y + far, x - far, y + far];
}
