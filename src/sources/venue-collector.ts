import { boxContains, type Box } from '../analysis/box.js';
import { haversine, type Point } from '../analysis/sphere.js';
import { GeosummlyError, type ErrorCode } from '../errors.js';
import { SAME_VENUE } from '../types/skipped-rows.js';
import type { ImportReport, Source, TableUnderstanding, VenueTable } from '../types/venues.js';
import { CategoryIndex } from './category-index.js';
import { DEFAULT_LIMITS } from './files/limits.js';
import type { Projection } from './geometry/projection.js';
import { HashIndex, hashPosition, hashText } from './hash-index.js';
import { NumberColumn } from './number-column.js';
import { OsmPlaces } from './places/osm-places.js';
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
  /**
   * What makes an earlier record the same venue. By default it is the id. `likeness` adds name, position and category,
   * for records whose ids do not tell venues apart. With `nothing`, each record counts.
   */
  readonly sameBy?: 'id' | 'likeness' | 'nothing';
  /** Its file may give one id to several venues, such as 0 to those that have none. */
  readonly hasLooseId?: boolean;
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
/** Two rows of one venue may have been geocoded this far apart. */
const SAME_PLACE_METRES = 200;
const OUTSIDE_SAMPLE = 1000;
const SMALL_FILE_ROWS = 100_000;

export interface CollectedVenues {
  readonly venues: VenueTable;
  readonly report: ImportReport;
  readonly sources: readonly Source[];
}

/** A file, a layer of one, or a provider. */
interface Input {
  readonly name: string;
  readonly format: string | undefined;
  columns?: { readonly line: string; readonly describe: () => Pick<TableUnderstanding, 'header' | 'uses'> };
}

/** PostgreSQL holds neither NUL nor half a surrogate pair. */
const storable = (text: string): string =>
  (/[\0\ud800-\udfff]/.test(text) ? text.replace(/\0+$/, '').replace(/\0|\p{Cs}/gu, '\uFFFD') : text).trim();

const onEarth = (longitude: number, latitude: number): boolean =>
  Math.abs(longitude) <= 180 && Math.abs(latitude) <= 90;

function setAt(texts: (string | null)[], index: number, text: string | null): void {
  while (texts.length < index) texts.push(null);
  texts.push(text);
}

/** Below every popularity. */
function renownWithoutPopularity(name: string | null, links: readonly string[] | null): number {
  if (name === null) return -3;
  return links?.some((link) => link.includes('wikidata')) ? -1 : -2;
}

/** Takes venues from any number of inputs, checks them, and accounts for every row that it leaves out. */
export class VenueCollector {
  private readonly byId = new HashIndex();
  private readonly byLikeness = new HashIndex();
  private readonly ids: string[] = [];
  private readonly names: (string | null)[] = [];
  /** These stay empty until a venue has one. */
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

  private readonly inputs: Input[] = [];
  private readonly categoryIndex = new CategoryIndex();
  private readonly skipped = new SkipLog();
  private readonly notes = new Set<string>();
  private readonly warnings = new Set<string>();
  private readonly sources = new Map<string, Source>();
  private readonly credited = new WeakSet<Source>();
  private read = 0;
  private readBefore = 0;
  private projection: Projection | null = null;
  private swap = false;
  /** Of the present input: how many rows had coordinates, and those whose coordinates cannot be degrees. */
  private positioned = 0;
  private readonly misplaced = new Map<keyof typeof ADVICE, { count: number; line: number; detail: string }>();
  /** The first positions that lay outside `within`. */
  readonly outside: Point[] = [];
  /** What the inputs hold that districts can be named after. */
  readonly places = new OsmPlaces();
  /** Whether any venue was sampled for a cell. */
  hasFocalPoints = false;

  constructor(private readonly options: CollectorOptions = {}) {}

  /** Names the input that the next rows come from. With `swap`, its rows have latitude and longitude the wrong way round. */
  begin(name: string, swap = false, format?: string): void {
    this.inputs.push({ name, format });
    this.readBefore = this.read;
    this.swap = swap;
    this.projection = null;
    this.positioned = 0;
    this.misplaced.clear();
  }

  /** Goes on to the next layer of the present input, or to its first. */
  beginPart(name: string): void {
    const { format } = this.input;
    const { projection } = this;
    this.end();
    this.abandon();
    this.begin(name, this.swap, format);
    this.projection = projection;
  }

  /** Forgets the present input, if none of its rows was read. */
  abandon(): void {
    if (this.read !== this.readBefore) return;
    this.inputs.pop();
    this.readBefore = -1;
  }

  /** Says which columns of the present input are read: in a line, and on demand in full. */
  understood(line: string, describe: () => Pick<TableUnderstanding, 'header' | 'uses'>): void {
    this.input.columns = { line, describe };
  }

  /** How each file was read. */
  tables(): TableUnderstanding[] {
    return this.inputs.map(({ name, format = '', columns }) => ({
      file: name,
      format,
      header: [],
      uses: [],
      ...columns?.describe(),
    }));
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
    const x = focal ? focal[0] : longitude;
    const y = focal ? focal[1] : latitude;
    const outside = this.reasonIfOutside(x, y);
    if (outside) return this.skip(line, outside);

    const name = this.keptOrNull(record.name);
    const given = this.kept(record.id ?? '') || `row-${this.read + 1}`;
    const idHash = hashText(given, this.byId.seed);
    const earlier = this.venueWithId(given, idHash);
    const id = earlier < 0 ? given : this.otherId(given, earlier, { ...record, name, longitude, latitude }, line);
    if (id === null) return;
    const category = this.categoryOf(record.category, line);
    const venue = this.ids.length;
    if (record.sameBy === 'likeness' && name !== null) {
      const hash = hashText(name, hashPosition(longitude, latitude, this.byLikeness.seed ^ category));
      if (this.venueLike(hash, name, category, longitude, latitude) >= 0) return this.skip(line, SAME_VENUE);
      this.byLikeness.add(hash, venue);
    }
    this.checkRoom(line);

    this.read++;
    this.byId.add(id === given ? idHash : hashText(id, this.byId.seed), venue);
    this.ids.push(id);
    this.names.push(name);
    this.categories.push(category);
    if (record.address) setAt(this.addresses, venue, this.keptOrNull(record.address));
    if (record.neighbourhood) setAt(this.neighbourhoods, venue, this.keptOrNull(record.neighbourhood));
    this.longitudes.push(longitude);
    this.latitudes.push(latitude);
    this.hasFocalPoints ||= focal !== undefined;
    this.focalLongitudes.push(x);
    this.focalLatitudes.push(y);
    this.popularities.push(Number.isFinite(record.popularity) ? (record.popularity as number) : NaN);
    this.links.push(record.links?.length ? record.links : null);
    this.lines.push(line);
    this.fileOfVenue.push(this.inputs.length - 1);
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

  /** For what may make the result wrong. */
  warn(message: string): void {
    this.warnings.add(message);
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
      else this.skipped.add(reason, this.inputs[files[i]].name, lines[i]);
    }
    this.sortByRenown(kept);

    const pick = <T>(column: readonly T[]): T[] => kept.map((i) => column[i]);
    const pickTexts = (column: readonly (string | null)[]): (string | null)[] =>
      column.length === 0 ? new Array<null>(kept.length).fill(null) : kept.map((i) => column[i] ?? null);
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
        categories,
        popularities: pickNumbers(this.popularities),
        links: pick(this.links),
        addresses: pickTexts(this.addresses),
        neighbourhoods: pickTexts(this.neighbourhoods),
        taxonomy,
      },
      report: this.report(kept.length),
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
      if (Number.isNaN(renown)) renown = renownWithoutPopularity(names[i], links[i]);
      const group = groups.get(renown);
      if (group) group.push(i);
      else groups.set(renown, [i]);
    }
    let place = 0;
    for (const [, group] of [...groups].sort((a, b) => b[0] - a[0])) for (const i of group) venues[place++] = i;
  }

  private reasonIfOutside(x: number, y: number): string | null {
    const { within } = this.options;
    if (!within) return null;
    const isInBox = boxContains(within.box, x, y);
    if (isInBox && (!within.boundary || within.boundary(x, y))) return null;
    if (this.outside.length < OUTSIDE_SAMPLE) this.outside.push([x, y]);
    if (isInBox) return 'outside the boundary';
    return boxContains(within.box, y, x) ? SWAPPED : within.reason;
  }

  /** For a record whose id an `earlier` venue has: another id to keep it under, or null if it has been skipped. */
  private otherId(id: string, earlier: number, record: VenueRecord, line: number): string | null {
    const { name, longitude, latitude } = record;
    if (record.sameBy === 'nothing') return `${id}:row-${this.read + 1}`;
    if (record.isVisit) {
      this.popularities.values[earlier] = (this.popularities.at(earlier) || 0) + 1;
      this.skip(line, 'another check-in at the same venue');
      return null;
    }

    const file = this.inputs.length - 1;
    const metres = haversine(longitude, latitude, this.longitudes.at(earlier), this.latitudes.at(earlier));
    const hasSameName = this.names[earlier] === name;
    // Two files may each number their own venues from 1.
    const isOfOtherFile = this.fileOfVenue.at(earlier) !== file && metres > 0;
    const sharesLooseId = record.hasLooseId === true && (!hasSameName || metres > SAME_PLACE_METRES);
    if (!isOfOtherFile && !sharesLooseId) {
      const isSameVenue = hasSameName && metres <= SAME_PLACE_METRES;
      this.skip(line, isSameVenue ? SAME_VENUE : 'repeated id', isSameVenue ? undefined : id);
      return null;
    }
    if (!isOfOtherFile) this.note(`${this.file}: some ids stand for several venues. Each of those was kept.`);
    const ownId = record.hasLooseId ? `${id}:${name ?? ''}:${longitude},${latitude}` : `${file + 1}:${id}`;
    if (this.venueWithId(ownId) < 0) return ownId;
    this.skip(line, SAME_VENUE);
    return null;
  }

  private venueWithId(id: string, hash = hashText(id, this.byId.seed)): number {
    return this.byId.find(hash, (venue) => this.ids[venue] === id);
  }

  private venueLike(hash: number, name: string, category: number, longitude: number, latitude: number): number {
    const { names, categories, longitudes, latitudes } = this;
    const isLike = (venue: number): boolean =>
      names[venue] === name &&
      categories.at(venue) === category &&
      longitudes.at(venue) === longitude &&
      latitudes.at(venue) === latitude;
    return this.byLikeness.find(hash, isLike);
  }

  private checkRoom(line: number): void {
    const { maxVenues = DEFAULT_LIMITS.venues } = this.options;
    if (this.ids.length < maxVenues) return;
    const advice = 'Keep to a smaller area with --bbox or --boundary.';
    throw this.refusal('LIMIT_EXCEEDED', line, `more than ${maxVenues.toLocaleString('en')} venues. ${advice}`);
  }

  private report(used: number): ImportReport {
    const understood = this.inputs.flatMap(({ name, format, columns }) =>
      format ? `${name.replace(/^.*[/\\]/, '')} as ${format}${columns ? `: ${columns.line}` : ''}` : [],
    );
    return {
      read: this.read,
      used,
      skipped: this.skipped.list(),
      notes: [...this.notes],
      warnings: [...this.warnings],
      understood: [...new Set(understood)],
    };
  }

  private get input(): Input {
    return this.inputs[this.inputs.length - 1];
  }

  private get file(): string {
    return this.input.name;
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
