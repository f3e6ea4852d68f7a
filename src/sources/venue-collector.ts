import { boxContains, type Box } from '../analysis/box.js';
import type { Point } from '../analysis/sphere.js';
import { GeosummlyError, type ErrorCode } from '../errors.js';
import type { ImportReport, Source, VenueTable } from '../types/venues.js';
import { CategoryIndex } from './category-index.js';
import { DEFAULT_LIMITS } from './files/limits.js';
import type { Projection } from './geometry/projection.js';
import { IdIndex } from './id-index.js';
import { NumberColumn } from './number-column.js';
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
  /** A street, alone or with a house number. */
  readonly address?: string | null;
  readonly neighbourhood?: string | null;
  /** The centre of the cell that it was sampled for, which then decides its cell. */
  readonly focal?: Point;
  /** IRIs of the same place elsewhere. */
  readonly links?: readonly string[];
  /** It is one visit to the venue, so another with the same id adds to its popularity. */
  readonly isVisit?: boolean;
}

export interface CollectorOptions {
  /** Venues outside are counted and dropped as they come, so that a country's file needs a city's memory. */
  readonly within?: {
    readonly box: Box;
    readonly reason: string;
    readonly boundary?: (x: number, y: number) => boolean;
  };
  readonly maxVenues?: number;
}

export const SWAPPED = 'latitude and longitude look swapped';
const PROJECTED = 'coordinates look projected';
const ADVICE = {
  [SWAPPED]: 'most latitudes lie beyond ±90, so latitude and longitude look swapped. Add --swap-coordinates.',
  [PROJECTED]:
    'the coordinates are too large for degrees, so they look projected. Name their coordinate system with --crs, ' +
    'such as --crs EPSG:3857.',
};
const OUTSIDE_SAMPLE = 1000;
const SMALL_FILE_ROWS = 100_000;

export interface CollectedVenues {
  readonly venues: VenueTable;
  readonly report: ImportReport;
  readonly sources: readonly Source[];
}

/** PostgreSQL holds neither NUL nor half a surrogate pair. */
const storable = (text: string): string =>
  (/[\0\ud800-\udfff]/.test(text) ? text.replace(/\0+$/, '').replace(/\0|\p{Cs}/gu, '\uFFFD') : text).trim();

const onEarth = (longitude: number, latitude: number): boolean =>
  Math.abs(longitude) <= 180 && Math.abs(latitude) <= 90;

/** Takes venues from any number of inputs, checks them, and accounts for every row that it leaves out. */
export class VenueCollector {
  private readonly idIndex = new IdIndex();
  private readonly ids = this.idIndex.ids;
  private readonly names: (string | null)[] = [];
  private readonly addresses: (string | null)[] = [];
  private readonly neighbourhoods: (string | null)[] = [];
  private readonly longitudes = new NumberColumn();
  private readonly latitudes = new NumberColumn();
  private readonly focalLongitudes = new NumberColumn();
  private readonly focalLatitudes = new NumberColumn();
  private readonly categories = new NumberColumn();
  private readonly popularities = new NumberColumn();
  private readonly links: (readonly string[] | null)[] = [];
  private readonly lines = new NumberColumn();
  private readonly fileOfVenue = new NumberColumn();

  private readonly files: string[] = [];
  private readonly categoryIndex = new CategoryIndex();
  private readonly skipped = new SkipLog();
  private readonly notes = new Set<string>();
  private readonly sources = new Map<string, Source>();
  private readonly credited = new WeakSet<Source>();
  private read = 0;
  private projection: Projection | null = null;
  private swap = false;
  /** Of the present input: how many rows had coordinates, and those whose coordinates cannot be degrees. */
  private positioned = 0;
  private readonly misplaced = new Map<keyof typeof ADVICE, { count: number; line: number; detail: string }>();
  /** The first positions that lay outside `within`. */
  readonly outside: Point[] = [];
  /** Whether any venue was sampled for a cell. */
  hasFocalPoints = false;

  constructor(private readonly options: CollectorOptions = {}) {}

  /** Names the input that the next rows come from. With `swap`, its rows have latitude and longitude the wrong way round. */
  begin(file: string, swap = false): void {
    this.files.push(file);
    this.swap = swap;
    this.projection = null;
    this.positioned = 0;
    this.misplaced.clear();
  }

  /** Says how the present input's coordinates become degrees. */
  project(projection: Projection | null): void {
    this.projection = projection;
  }

  /** Refuses the present input if most of its rows cannot be degrees, because the rest would land in wrong places. */
  end(): void {
    for (const [reason, { count, line, detail }] of this.misplaced) {
      if (count > this.positioned / 2) throw this.refusal('BAD_INPUT', line, `${detail}: ${ADVICE[reason]}`);
    }
  }

  add(record: VenueRecord, line: number): void {
    let { longitude, latitude, focal } = record;
    if (Number.isNaN(longitude + latitude)) return this.skip(line, 'no position');
    if (longitude === 0 && latitude === 0) return this.skip(line, 'position is (0, 0)');
    if (this.swap || this.projection) {
      [longitude, latitude] = this.inDegrees([longitude, latitude]);
      focal &&= this.inDegrees(focal);
    }
    this.positioned++;
    if (!onEarth(longitude, latitude)) return this.skipOffEarth(line, longitude, latitude);
    if (focal && !onEarth(focal[0], focal[1])) return this.skipOffEarth(line, focal[0], focal[1]);

    const { within, maxVenues = DEFAULT_LIMITS.venues } = this.options;
    const x = focal ? focal[0] : longitude;
    const y = focal ? focal[1] : latitude;
    if (within && !boxContains(within.box, x, y)) {
      if (this.outside.length < OUTSIDE_SAMPLE) this.outside.push([x, y]);
      return this.skip(line, boxContains(within.box, y, x) ? SWAPPED : within.reason);
    }
    if (within?.boundary && !within.boundary(x, y)) {
      if (this.outside.length < OUTSIDE_SAMPLE) this.outside.push([x, y]);
      return this.skip(line, 'outside the boundary');
    }
    if (this.ids.length >= maxVenues) {
      const advice = 'Keep to a smaller area with --bbox or --boundary.';
      throw this.refusal('LIMIT_EXCEEDED', line, `more than ${maxVenues.toLocaleString('en')} venues. ${advice}`);
    }

    const file = this.files.length - 1;
    const id = this.kept(record.id ?? '') || `row-${this.read + 1}`;
    const earlier = this.idIndex.add(id);
    if (earlier >= 0) {
      if (record.isVisit) {
        this.popularities.values[earlier] = (this.popularities.values[earlier] || 0) + 1;
        return this.skip(line, 'another check-in at the same venue');
      }
      // Two files may each number their own venues from 1.
      const samePlace = this.longitudes.values[earlier] === longitude && this.latitudes.values[earlier] === latitude;
      if (this.fileOfVenue.values[earlier] === file || samePlace || this.idIndex.add(`${file + 1}:${id}`) >= 0)
        return this.skip(line, 'repeated id', id);
    }

    this.categories.push(this.categoryOf(record.category, line));
    this.read++;
    this.hasFocalPoints ||= focal !== undefined;
    this.names.push(this.keptOrNull(record.name));
    this.addresses.push(this.keptOrNull(record.address));
    this.neighbourhoods.push(this.keptOrNull(record.neighbourhood));
    this.longitudes.push(longitude);
    this.latitudes.push(latitude);
    this.focalLongitudes.push(x);
    this.focalLatitudes.push(y);
    this.popularities.push(Number.isFinite(record.popularity) ? (record.popularity as number) : NaN);
    this.links.push(record.links?.length ? record.links : null);
    this.lines.push(line);
    this.fileOfVenue.push(file);
  }

  /** `reason` is shared by like rows; `detail` is what was wrong with this one. */
  skip(line: number, reason: string, detail?: string): void {
    this.read++;
    this.skipped.add(reason, this.file, line, detail);
  }

  /** Skips `count` rows from `line` on, without reading them. */
  skipOutside(line: number, count: number): void {
    this.read += count;
    this.skipped.add(this.options.within?.reason ?? 'outside the box', this.file, line, undefined, count);
  }

  declareCategory(name: string): void {
    this.categoryOf([name], 1);
    this.categoryIndex.declare(name);
  }

  note(message: string): void {
    this.notes.add(message);
  }

  credit(source: Source): void {
    if (this.credited.has(source)) return;
    this.credited.add(source);
    this.sources.set(JSON.stringify(source), source);
  }

  /** The positions that decide cells, of all venues so far. */
  positions(): { longitudes: Float64Array; latitudes: Float64Array } {
    return { longitudes: this.focalLongitudes.values, latitudes: this.focalLatitudes.values };
  }

  /** Ends the collecting, and gives the venues, best known first. `outside` gives the reason to leave out a position, or null to keep it. */
  finish(outside: (longitude: number, latitude: number) => string | null = () => null): CollectedVenues {
    const { longitudes, latitudes } = this.positions();
    const [files, lines] = [this.fileOfVenue.values, this.lines.values];
    const kept: number[] = [];
    for (let i = 0; i < this.ids.length; i++) {
      const reason = outside(longitudes[i], latitudes[i]);
      if (reason === null) kept.push(i);
      else this.skipped.add(reason, this.files[files[i]], lines[i]);
    }
    this.sortByRenown(kept);

    const pick = <T>(column: readonly T[]): T[] => kept.map((i) => column[i]);
    const pickNumbers = (column: NumberColumn): Float64Array => column.pick(kept);
    const categories = new Int32Array(pickNumbers(this.categories));
    const { taxonomy, positions } = this.categoryIndex.finish(categories);
    for (let i = 0; i < categories.length; i++) categories[i] = positions[categories[i]];
    return {
      venues: {
        ids: pick(this.ids),
        names: pick(this.names),
        longitudes: pickNumbers(this.longitudes),
        latitudes: pickNumbers(this.latitudes),
        focalLongitudes: pickNumbers(this.focalLongitudes),
        focalLatitudes: pickNumbers(this.focalLatitudes),
        categories: categories,
        popularities: pickNumbers(this.popularities),
        links: pick(this.links),
        addresses: pick(this.addresses),
        neighbourhoods: pick(this.neighbourhoods),
        taxonomy,
      },
      report: { read: this.read, used: kept.length, skipped: this.skipped.list(), notes: [...this.notes] },
      sources: [...this.sources.values()],
    };
  }

  /** By popularity. Without it, a venue that Wikidata knows goes first and one without a name last. Ties keep their order. */
  private sortByRenown(venues: number[]): void {
    const { names, links } = this;
    const popularities = this.popularities.values;
    // There are few different values, so grouping by them is several times faster than comparing venues.
    const groups = new Map<number, number[]>();
    for (const i of venues) {
      let renown = popularities[i];
      if (Number.isNaN(renown))
        renown = names[i] === null ? -3 : links[i]?.some((link) => link.includes('wikidata')) ? -1 : -2;
      const group = groups.get(renown);
      if (group) group.push(i);
      else groups.set(renown, [i]);
    }
    let place = 0;
    for (const [, group] of [...groups].sort((a, b) => b[0] - a[0])) for (const i of group) venues[place++] = i;
  }

  private get file(): string {
    return this.files[this.files.length - 1];
  }

  /** A slice keeps alive the piece of the file that it came from. In a large file, that is worth a copy. */
  private kept(text: string): string {
    return this.read < SMALL_FILE_ROWS ? storable(text) : ` ${storable(text)}`.slice(1);
  }

  private keptOrNull(text: string | null | undefined): string | null {
    return text ? this.kept(text) || null : null;
  }

  private inDegrees([first, second]: Point): Point {
    const [x, y] = this.swap ? [second, first] : [first, second];
    return this.projection ? this.projection(x, y) : [x, y];
  }

  private skipOffEarth(line: number, longitude: number, latitude: number): void {
    const detail = `latitude ${latitude}, longitude ${longitude}`;
    const isLarge = Math.min(Math.abs(longitude), Math.abs(latitude)) > 360 && !this.projection;
    const reason = onEarth(latitude, longitude) ? SWAPPED : isLarge ? PROJECTED : null;
    if (reason) {
      const tally = this.misplaced.get(reason) ?? { count: 0, line, detail };
      tally.count++;
      this.misplaced.set(reason, tally);
    }
    this.skip(line, 'position out of range', detail);
  }

  private refusal(code: ErrorCode, line: number, cause: string): GeosummlyError {
    return new GeosummlyError(code, `${this.file} line ${line}: ${cause}`);
  }

  private categoryOf(path: readonly string[], line: number): number {
    try {
      return this.categoryIndex.add(path);
    } catch (error) {
      throw error instanceof GeosummlyError ? this.refusal(error.code, line, error.message) : error;
    }
  }
}
