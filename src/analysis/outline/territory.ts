import { Mesh, Sites } from './mesh.js';
import { Relief } from './relief.js';
import type { Skeleton } from './skeleton.js';

const MAX_PATH_SITES = 10;
/** As a share of the largest piece. */
const SMALL_PIECE = 0.15;

/** One district's part of a mesh. */
export interface Territory {
  readonly reach: number;
  /** The site of each of its venues. */
  readonly members: readonly number[];
  /** The sites that its outline goes around. They are connected. */
  sites(): number[];
  holds(site: number): boolean;
  /** Above 0 where its shape, left to itself, would take the site in. */
  heightAt(site: number): number;
  /** Whether a site belongs to another district of one of its categories. */
  isRivals(site: number): boolean;
}

/**
 * Triangulates the land around some districts, and deals its sites out to them. A district gets its own venues, and the
 * sites where its relief is above 0 and above that of its rivals.
 */
export function divideLand(districts: readonly Skeleton[]): { mesh: Mesh; territories: Territory[] } {
  const sites = new Sites();
  const members = districts.map((district) => sites.shareAll(district.members));
  const reliefs = districts.map((district) => new Relief(district));
  for (const relief of reliefs) relief.forEachOnShore((x, y) => sites.add(x, y));
  const mesh = new Mesh(sites);

  const holders = new Array<readonly Claimant[]>(mesh.size).fill([]);
  const claimants = districts.map((district, i) => new Claimant(mesh, holders, district, members[i], reliefs[i]));
  for (const claimant of claimants) claimant.takeMembers();
  for (const claimant of claimants) claimant.spread();
  // All let go of their islands first, so that those block nobody's way.
  const pieces = claimants.map((claimant) => claimant.keepPiecesWithMembers());
  claimants.forEach((claimant, i) => claimant.join(pieces[i]));
  return { mesh, territories: claimants };
}

class Claimant implements Territory {
  readonly reach: number;
  private readonly categories: readonly number[];
  /** Every site that it has held at some time. */
  private readonly taken: number[] = [];
  /** Most sites have one holder, and share this list. */
  private readonly alone: readonly Claimant[] = [this];
  private readonly memberSites: ReadonlySet<number>;

  /** `holders` is shared by all: the claimants that hold each site. */
  constructor(
    private readonly mesh: Mesh,
    private readonly holders: (readonly Claimant[])[],
    { reach, categories }: Skeleton,
    readonly members: readonly number[],
    private readonly relief: Relief,
  ) {
    this.reach = reach;
    this.categories = categories;
    this.memberSites = new Set(members);
  }

  sites(): number[] {
    return this.taken.filter((site) => this.holds(site));
  }

  holds(site: number): boolean {
    const holders = this.holders[site];
    return holders === this.alone || (holders.length > 1 && holders.includes(this));
  }

  heightAt(site: number): number {
    return this.relief.heightAt(this.mesh.x(site), this.mesh.y(site));
  }

  isRivals(site: number): boolean {
    const holders = this.holders[site];
    return holders.length > 0 && holders !== this.alone && this.hasRivalAmong(holders);
  }

  takeMembers(): void {
    for (const site of this.members) if (!this.isRivals(site)) this.take(site);
  }

  /** Over the sites above 0 that can be reached from its venues. It takes one from rivals that are all lower there. */
  spread(): void {
    for (const site of this.mesh.flood(this.members, (other) => this.heightAt(other) > 0)) {
      if (this.isRivals(site)) {
        const rivals = this.holders[site].filter((other) => this.isRival(other));
        const height = this.heightAt(site);
        if (rivals.some((rival) => rival.memberSites.has(site) || rival.heightAt(site) >= height)) continue;
        for (const rival of rivals) rival.release(site);
      }
      this.take(site);
    }
  }

  /** Returns the connected groups of its sites, the largest first. */
  keepPiecesWithMembers(): number[][] {
    const pieces: number[][] = [];
    const kept = new Set<number>();
    const sites = this.sites();
    for (const member of this.members) {
      if (kept.has(member) || !this.holds(member)) continue;
      const piece = this.mesh.flood([member], (site) => this.holds(site));
      if (piece.length === sites.length) return [piece];
      for (const site of piece) kept.add(site);
      pieces.push(piece);
    }
    for (const site of sites) if (!kept.has(site)) this.release(site);
    return pieces.sort((a, b) => b.length - a.length);
  }

  /**
   * Links each piece to the largest by the fewest sites that are no rival's. A piece that rivals enclose is given up, and so
   * is a small one that only a long way round them would reach.
   */
  join([largest = [], ...others]: readonly number[][]): void {
    if (others.length === 0) return;
    const joined = new Set(largest);
    for (const piece of others) {
      const path = this.mesh.shortestPath(piece, joined, (site) => !this.isRivals(site));
      const isDetour = path.length > MAX_PATH_SITES && piece.length < SMALL_PIECE * largest.length;
      if (path.length === 0 || isDetour) {
        for (const site of piece) if (!joined.has(site)) this.release(site);
        continue;
      }
      for (const site of [...path, ...piece]) {
        this.take(site);
        joined.add(site);
      }
    }
  }

  private hasRivalAmong(holders: readonly Claimant[]): boolean {
    return holders.some((other) => this.isRival(other));
  }

  private isRival(other: Claimant): boolean {
    return other !== this && other.categories.some((category) => this.categories.includes(category));
  }

  private take(site: number): void {
    if (this.holds(site)) return;
    const holders = this.holders[site];
    this.holders[site] = holders.length === 0 ? this.alone : [...holders, this];
    this.taken.push(site);
  }

  private release(site: number): void {
    const others = this.holders[site].filter((holder) => holder !== this);
    this.holders[site] = others.length === 1 ? others[0].alone : others;
  }
}
