import type { Point } from '../analysis/sphere.js';
import { GeosummlyError } from '../errors.js';
import type { ImportReport, Source, VenueTable } from '../types/venues.js';
import { CategoryIndex } from './category-index.js';
import { SkipLog } from './skip-log.js';

/** One venue, as a reader or a gateway gives it. */
export interface VenueRecord {
  /** Without one, the venue is named after its place in the input. */
  readonly id?: string | null;
  readonly name?: string | null;
  readonly longitude: number;
  readonly latitude: number;
  /** Names: the top-level category, then the second-level one. May be empty. */
  readonly category: readonly string[];
  readonly popularity?: number;
  /** The centre of the cell that it was sampled for, which then decides its cell. */
  readonly focal?: Point;
  /** IRIs of the same place elsewhere. */
  readonly links?: readonly string[];
}

export interface CollectedVenues {
  readonly venues: VenueTable;
  readonly report: ImportReport;
  readonly sources: readonly Source[];
}

/** PostgreSQL holds neither NUL nor half a surrogate pair. */
const storable = (text: string): string => text.replace(/\0|\p{Cs}/gu, '\uFFFD').trim();
const onEarth = (longitude: number, latitude: number): boolean =>
  Math.abs(longitude) <= 180 && Math.abs(latitude) <= 90;

/** Takes venues from any number of inputs, checks them, and accounts for every row that it leaves out. */
export class VenueCollector {
  private readonly ids: string[] = [];
  private readonly names: (string | null)[] = [];
  private readonly longitudes: number[] = [];
  private readonly latitudes: number[] = [];
  private readonly focalLongitudes: number[] = [];
  private readonly focalLatitudes: number[] = [];
  private readonly categories: number[] = [];
  private readonly popularities: number[] = [];
  private readonly links: (readonly string[] | null)[] = [];
  private readonly lines: number[] = [];
  private readonly fileOfVenue: number[] = [];

  private readonly files: string[] = [];
  private readonly venueOfId = new Map<string, number>();
  private readonly categoryIndex = new CategoryIndex();
  private readonly skipped = new SkipLog();
  private readonly notes = new Set<string>();
  private readonly sources = new Map<string, Source>();
  private read = 0;
  /** Whether any venue was sampled for a cell. */
  hasFocalPoints = false;

  /** Names the input that the next rows come from. */
  begin(file: string): void {
    this.files.push(file);
  }

  add(record: VenueRecord, line: number): void {
    const { longitude, latitude, focal } = record;
    if (Number.isNaN(longitude + latitude)) return this.skip(line, 'no position');
    if (!onEarth(longitude, latitude) || (focal && !onEarth(focal[0], focal[1]))) {
      return this.skip(line, 'position out of range', `latitude ${latitude}, longitude ${longitude}`);
    }
    if (longitude === 0 && latitude === 0) return this.skip(line, 'position is (0, 0)');

    const file = this.files.length - 1;
    let id = storable(record.id ?? '') || `row-${this.read + 1}`;
    const earlier = this.venueOfId.get(id);
    if (earlier !== undefined) {
      // Two files may each number their own venues from 1.
      const samePlace = this.longitudes[earlier] === longitude && this.latitudes[earlier] === latitude;
      const ownId = `${file + 1}:${id}`;
      if (this.fileOfVenue[earlier] === file || samePlace || this.venueOfId.has(ownId))
        return this.skip(line, 'repeated id', id);
      id = ownId;
    }

    this.categories.push(this.categoryOf(record, line));
    this.read++;
    this.hasFocalPoints ||= focal !== undefined;
    this.venueOfId.set(id, this.ids.push(id) - 1);
    this.names.push(record.name ? storable(record.name) || null : null);
    this.longitudes.push(longitude);
    this.latitudes.push(latitude);
    this.focalLongitudes.push(focal ? focal[0] : longitude);
    this.focalLatitudes.push(focal ? focal[1] : latitude);
    this.popularities.push(Number.isFinite(record.popularity) ? (record.popularity as number) : NaN);
    this.links.push(record.links?.length ? record.links : null);
    this.lines.push(line);
    this.fileOfVenue.push(file);
  }

  /** `reason` is shared by like rows; `detail` is what was wrong with this one. */
  skip(line: number, reason: string, detail?: string): void {
    this.read++;
    this.skipped.add(reason, this.files[this.files.length - 1], line, detail);
  }

  declareCategory(name: string): void {
    this.categoryIndex.declare(name);
  }

  note(message: string): void {
    this.notes.add(message);
  }

  credit(source: Source): void {
    this.sources.set(JSON.stringify(source), source);
  }

  /** The positions that decide cells, of all venues so far. */
  positions(): { longitudes: Float64Array; latitudes: Float64Array } {
    return { longitudes: Float64Array.from(this.focalLongitudes), latitudes: Float64Array.from(this.focalLatitudes) };
  }

  /** The venues, best known first. `outside` gives the reason to leave out a position, or null to keep it. */
  finish(outside: (longitude: number, latitude: number) => string | null = () => null): CollectedVenues {
    const kept: number[] = [];
    for (let i = 0; i < this.ids.length; i++) {
      const reason = outside(this.focalLongitudes[i], this.focalLatitudes[i]);
      if (reason === null) kept.push(i);
      else this.skipped.add(reason, this.files[this.fileOfVenue[i]], this.lines[i]);
    }
    const rank = this.popularities.map((popularity) => (Number.isNaN(popularity) ? -Number.MAX_VALUE : popularity));
    kept.sort((a, b) => rank[b] - rank[a]);

    const pick = <T>(column: readonly T[]): T[] => kept.map((i) => column[i]);
    const categories = pick(this.categories);
    const { taxonomy, positions } = this.categoryIndex.finish(categories);
    return {
      venues: {
        ids: pick(this.ids),
        names: pick(this.names),
        longitudes: new Float64Array(pick(this.longitudes)),
        latitudes: new Float64Array(pick(this.latitudes)),
        focalLongitudes: new Float64Array(pick(this.focalLongitudes)),
        focalLatitudes: new Float64Array(pick(this.focalLatitudes)),
        categories: new Int32Array(categories.map((category) => positions[category])),
        popularities: new Float64Array(pick(this.popularities)),
        links: pick(this.links),
        taxonomy,
      },
      report: { read: this.read, used: kept.length, skipped: this.skipped.list(), notes: [...this.notes] },
      sources: [...this.sources.values()],
    };
  }

  private categoryOf(record: VenueRecord, line: number): number {
    try {
      return this.categoryIndex.add(record.category);
    } catch (error) {
      if (!(error instanceof GeosummlyError)) throw error;
      throw new GeosummlyError(error.code, `${this.files[this.files.length - 1]} line ${line}: ${error.message}`);
    }
  }
}
