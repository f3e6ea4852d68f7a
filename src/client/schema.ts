// Generated from the GraphQL schema by `npm run schema`.

import type { Geometry } from 'geojson';

/** The city under the districts: water, parks, railways, streets and the names of places. */
export interface Backdrop {
  /** Without streets it is only names and borders. */
  hasStreets: boolean;
  /** Derived from what it shows. Its vector tiles are at `/tiles/backdrops/{key}/{z}/{x}/{y}.mvt`. */
  key: string;
  /** Whom to credit for it, besides the sources of the venues. */
  sources: Array<Source>;
}

/** An area between two meridians and two parallels. */
export interface Box {
  /** The eastern longitude. */
  east: number;
  /** The northern latitude. */
  north: number;
  /** The southern latitude. */
  south: number;
  /** The western longitude. Greater than `east` if the box crosses the antimeridian. */
  west: number;
}

/** An area between two meridians and two parallels. */
export interface BoxInput {
  /** The eastern longitude. */
  east: number;
  /** The northern latitude. */
  north: number;
  /** The southern latitude. */
  south: number;
  /** The western longitude. Greater than `east` if the box crosses the antimeridian. */
  west: number;
}

/** A node of a region's two-level taxonomy. */
export interface Category {
  /** Its second-level categories. */
  children: Array<Category>;
  /** Its address as linked data, the same in every region. */
  iri: string;
  /** 1 at the top, 2 below. */
  level: number;
  /** The name to show, such as `Nightlife Spot`. */
  name: string;
  /** Its top-level category, unless it is one. */
  parent: Category | null;
  /** The name that filters use, such as `nightlife-spot`. */
  slug: string;
  /** How many of the region's venues have it, or one of its children. */
  venueCount: number;
}

/** How a list of categories is matched. */
export type CategoryMatch = 'ALL' | 'ANY';

/** One category's part in a cell or a cluster. */
export interface CategoryShare {
  /** The category. */
  category: Category;
  /** Its venues here. */
  count: number;
  /** Its venues per km² here. */
  density: number;
  /** Its share of all venues in the region, to compare `share` with. */
  regionShare: number;
  /** Its share of all venues here, from 0 to 1. */
  share: number;
}

/** One tile of a summary's grid. Empty cells are listed only where they are part of a cluster. */
export interface Cell {
  /** In km². */
  area: number;
  /** The clusters that it is part of. */
  clusters: ClusterConnection;
  /** Its venues per km². */
  density: number;
  /** Metres from `filter.near`, if the list that it came from had one. */
  distance: number | null;
  /** Unique within its summary. On a square grid it counts from 1, row by row from the north-west corner; on an H3 grid it is the H3 index. */
  id: string;
  /** Its count and density for each category that it holds, most frequent first. */
  mix: Array<CategoryShare>;
  /** Its outline. A Polygon. */
  shape: Geometry;
  /** The summary whose grid it is part of. */
  summary: Summary;
  /** How many venues it holds. */
  venueCount: number;
  /** Its venues, best known first. */
  venues: VenueConnection;
}

/** One page of a list whose items are of type Cell. */
export interface CellConnection {
  /** The items of this page with their cursors. */
  edges: Array<CellEdge>;
  /** The items of this page. */
  nodes: Array<Cell>;
  /** Where this page lies. */
  pageInfo: PageInfo;
  /** How many there are on all pages. */
  totalCount: number;
}

/** One cell and its place in a list. */
export interface CellEdge {
  /** Its place, for `after` and `before`. */
  cursor: string;
  /** The cell. */
  node: Cell;
}

/** An order of cells. */
export interface CellOrder {
  /** By default the nearest, or the best, comes first. */
  direction?: Direction | null;
  /** What to order by. */
  field: CellOrderField;
}

/** What cells can be ordered by. */
export type CellOrderField = 'DENSITY' | 'DISTANCE' | 'VENUE_COUNT';

/** A district in two summaries. Clusters are the same district if they share a category and 30% of the smaller one. */
export interface Change {
  /** Its clusters in the later summary: several if it has split. */
  after: Array<Cluster>;
  /** The km² of `after`. */
  areaAfter: number;
  /** The km² of `before`. */
  areaBefore: number;
  /** Its clusters in the earlier summary: several if they have merged since. */
  before: Array<Cluster>;
  /** What became of it. */
  kind: ChangeKind;
}

/** What became of a district. */
export type ChangeKind = 'APPEARED' | 'GREW' | 'SHRANK' | 'STABLE' | 'VANISHED';

/** A district: cells that belong together, labelled with one or more categories. */
export interface Cluster {
  /** The categories that it is labelled with. */
  categories: Array<Category>;
  /** How many cells it has. */
  cellCount: number;
  /** Its cells. */
  cells: CellConnection;
  /** The centre of its hull. */
  centroid: Point;
  /** Its venues per km² of its cells. */
  density: number;
  /** One sentence: what stands out, how strongly, and its best-known venues. */
  description: string;
  /** Metres from `filter.near`, if the list that it came from had one. */
  distance: number | null;
  /** The union of its cells. A MultiPolygon. */
  footprint: Geometry;
  /** The share of all categories that its label holds, from 0 to 1. */
  heterogeneity: number;
  /** The convex hull of its venues, or of its cells where they span no area. A Polygon. */
  hull: Geometry;
  /** Its summary's id and its number in that summary. */
  id: string;
  /** Its address as linked data. */
  iri: string;
  /** The names of its categories, as one text. */
  label: string;
  /** How many times more common its categories are here than in the region. */
  lift: number;
  /** All venues in its cells by category, most frequent first. */
  mix: Array<CategoryShare>;
  /** Its place and what it is known for, such as `Pocitos: restaurants and cafés`. Unique in its summary. */
  name: string;
  /** Where its name came from. */
  nameSource: NameSource;
  /** The shape to draw. A smooth, concave polygon around its venues. For `geosubclu`, and in older summaries, the hull. A Polygon. */
  outline: Geometry;
  /** The part of its name that says where it is. */
  placeName: string;
  /** Of a centre: `city centre`, `major centre`, `district centre`, `local centre` or `local parade`. */
  rank: string | null;
  /** The region that it lies in. */
  region: Region;
  /** A p-value, corrected for multiple testing. A method that tests nothing gives none. */
  significance: number | null;
  /** The clusters of current summaries whose mix of categories is most like its own, most alike first. */
  similar: Array<SimilarCluster>;
  /** How far its cells spread, weighted by their densities. Lower is more compact. */
  sse: number;
  /** The summary that it belongs to. */
  summary: Summary;
  /** Its share of the region's cells, from 0 to 1. */
  surface: number;
  /** The cluster as RDF in Turtle, as its `iri` serves it. */
  turtle: string;
  /** How many venues in its cells have one of its categories. */
  venueCount: number;
  /** Its venues, best known first. */
  venues: VenueConnection;
}

/** One page of a list whose items are of type Cluster. */
export interface ClusterConnection {
  /** The items of this page with their cursors. */
  edges: Array<ClusterEdge>;
  /** The items of this page. */
  nodes: Array<Cluster>;
  /** Where this page lies. */
  pageInfo: PageInfo;
  /** How many there are on all pages. */
  totalCount: number;
}

/** One cluster and its place in a list. */
export interface ClusterEdge {
  /** Its place, for `after` and `before`. */
  cursor: string;
  /** The cluster. */
  node: Cluster;
}

/** An order of clusters. */
export interface ClusterOrder {
  /** By default the nearest, or the best, comes first. */
  direction?: Direction | null;
  /** What to order by. */
  field: ClusterOrderField;
}

/** What clusters can be ordered by. */
export type ClusterOrderField = 'DENSITY' | 'DISTANCE' | 'HETEROGENEITY' | 'LIFT' | 'SIGNIFICANCE' | 'SSE' | 'SURFACE' | 'VENUE_COUNT';

/** A shape of a cluster. */
export type ClusterShape = 'FOOTPRINT' | 'HULL' | 'OUTLINE';

/** Which column was taken for one role. */
export interface ColumnUse {
  /** Other columns that suit the role, best first. */
  candidates: Array<string>;
  /** The column, if the role has one. */
  column: string | null;
  /** The field of `Columns` that changes it, such as `category`. */
  role: string;
}

/** Columns or properties, where those that are found are not the right ones. Each is a name, a dotted path, a number from 1, or `none`. */
export interface Columns {
  /** Its street, alone or with a house number. */
  address?: string | null;
  /** Its category. */
  category?: string | null;
  /** Whether it is closed for good: a date, a truth value or a state. */
  closed?: string | null;
  /** Its whole position: WKT, WKB in hex, GeoJSON or a pair of coordinates. */
  geometry?: string | null;
  /** The venue's id. */
  id?: string | null;
  /** Its latitude, or northing. */
  latitude?: string | null;
  /** Its longitude, or easting. */
  longitude?: string | null;
  /** Its name. */
  name?: string | null;
  /** The part of town that it is in. */
  neighbourhood?: string | null;
  /** How well known it is. */
  popularity?: string | null;
  /** Its second-level category. */
  subcategory?: string | null;
}

/** How to read a date such as 01/02/2024. */
export type DateOrder = 'DMY' | 'MDY';

/** The result of deleting a region. */
export interface DeleteRegionPayload {
  /** The slug that it had. */
  slug: string;
}

/** The result of deleting or pruning summaries. */
export interface DeleteSummariesPayload {
  /** The ids that they had. */
  summaryIds: Array<string>;
  /** How many stored venues went with them. */
  venueCount: number;
}

/** The result of deleting a trace. */
export interface DeleteTracePayload {
  /** The id that it had. */
  id: string;
}

/** The direction of an order. */
export type Direction = 'ASC' | 'DESC';

/** The time that a trace spends in one kind of district. */
export interface DistrictTime {
  /** The length of the visits to places there. */
  hours: number;
  /** The clusters' label. Null for outside any cluster. */
  label: string | null;
  /** How many places lie there. */
  placeCount: number;
}

/** A measurement of a summary. */
export interface Evaluation {
  /** When it was first stored here. */
  createdAt: string;
  /** The figures of the whole summary. */
  figures: Array<Figure>;
  /** Derived from the summary, the kind, the runs and the seed. */
  id: string;
  /** Its address as linked data. */
  iri: string;
  /** What it measures. */
  kind: EvaluationKind;
  /** The figures of each label. Correctness has none. */
  labels: Array<LabelFigures>;
  /** How many random matrices or splits it took. */
  runs: number;
  /** The whole number that they were drawn from. */
  seed: number;
  /** The summary that it measures. */
  summary: Summary;
}

/** What an evaluation measures. */
export type EvaluationKind = 'HELD_OUT' | 'SHUFFLE' | 'UNIFORM' | 'VALIDATION';

/** One measure, with its distribution over the runs. */
export interface Figure {
  /** The mean of the samples. */
  mean: number | null;
  /** What it measures. */
  name: FigureName;
  /** For correctness: (1 + the samples as extreme as `value`) / (1 + runs). */
  pValue: number | null;
  /** Its value in each random matrix or split in which it is defined. */
  samples: Array<number>;
  /** For correctness, the real summary's value; otherwise the mean over the splits. Null where it is undefined. */
  value: number | null;
}

/** What a figure measures. */
export type FigureName = 'CELL_JACCARD' | 'CLUSTER_COUNT' | 'COVERAGE' | 'LABEL_JACCARD' | 'LIFT' | 'SSE' | 'STABILITY';

/** Chooses clusters, cells or venues. Every part that is given must hold. */
export interface Filter {
  /** Keep what meets this box. */
  bbox?: BoxInput | null;
  /** Category slugs, such as `nightlife-spot`. An empty list is no filter. */
  categories?: Array<string> | null;
  /** Keep what contains this point. */
  contains?: PointInput | null;
  /** Keep what meets this geometry. */
  intersects?: Geometry | null;
  /** How `categories` is matched. */
  match?: CategoryMatch | null;
  /** Gives each result a `distance`, and puts the nearest first unless `orderBy` is given. */
  near?: NearInput | null;
  /** A region's slug. Without `summary`, its current summary and venues are meant. */
  region?: string | null;
  /** The shape of a cluster that `bbox`, `contains`, `near` and `intersects` test: by default its hull. */
  shape?: ClusterShape | null;
  /** The id of a summary, current or not. */
  summary?: string | null;
}

/** What became of every row of an import. */
export interface ImportReport {
  /** What the import noticed or assumed. */
  notes: Array<string>;
  /** Rows read: those used and those skipped. */
  read: number;
  /** Rows left out, by reason. */
  skipped: Array<SkippedRows>;
  /** A line for each file, with its format and its columns. */
  understood: Array<string>;
  /** Rows that became venues, or fixes of a trace. */
  used: number;
  /** What may make the result wrong. */
  warnings: Array<string>;
}

/** A category that files would give. */
export interface InspectedCategory {
  /** How many venues have it. */
  count: number;
  /** Its name. */
  name: string;
}

/** How a file, or a layer of one, was read. */
export interface InspectedTable {
  /** Its name. */
  file: string;
  /** Such as `CSV` or `GeoPackage`. */
  format: string;
  /** Every column, nested ones too, as `Columns` takes it. Empty for a format without columns. */
  header: Array<string>;
  /** The column of each role. */
  uses: Array<ColumnUse>;
}

/** A venue that files would give. */
export interface InspectedVenue {
  /** Its street, perhaps with a house number. */
  address: string | null;
  /** Its category, with ` > ` before a second level. */
  category: string;
  /** Degrees north. */
  latitude: number;
  /** Degrees east. */
  longitude: number;
  /** Its name. */
  name: string | null;
}

/** What an import of some files would give. */
export interface Inspection {
  /** The least box around the venues. */
  box: Box | null;
  /** The categories at the chosen level, commonest first. */
  categories: Array<InspectedCategory>;
  /** How many of the venues have a name. */
  named: number;
  /** Why they cannot be imported with these options. Only `tables` is then filled. */
  problem: string | null;
  /** What would become of every row. */
  report: ImportReport;
  /** Who would be credited. */
  sources: Array<Source>;
  /** How each file was read. */
  tables: Array<InspectedTable>;
  /** A few of the venues. */
  venues: Array<InspectedVenue>;
}

/** Long work. It is stored before the mutation returns, and kept for 14 days after it ends. */
export interface Job {
  /** How often it has been started: more than once if a worker stopped. */
  attempts: number;
  /** When it was asked for. */
  createdAt: string;
  /** Why it failed. */
  error: JobError | null;
  /** The evaluations that it made. */
  evaluations: Array<Evaluation>;
  /** When it ended. */
  finishedAt: string | null;
  /** Its id. */
  id: string;
  /** How the files of `inspectVenues` are understood, once it has succeeded. */
  inspection: Inspection | null;
  /** What it does. */
  kind: JobKind;
  /** What it is doing, while it runs. */
  progress: JobProgress | null;
  /** The region that it works on, if that exists. */
  region: Region | null;
  /** What became of the rows that it read, once it has succeeded. */
  report: ImportReport | null;
  /** How far it has come. */
  status: JobStatus;
  /** The summary that it made or evaluated, once it has succeeded. */
  summary: Summary | null;
  /** The GPS traces that it stored, one for each person. Deleting any of them deletes this job too. */
  traces: Array<Trace>;
}

/** One page of a list whose items are of type Job. */
export interface JobConnection {
  /** The items of this page with their cursors. */
  edges: Array<JobEdge>;
  /** The items of this page. */
  nodes: Array<Job>;
  /** Where this page lies. */
  pageInfo: PageInfo;
  /** How many there are on all pages. */
  totalCount: number;
}

/** One job and its place in a list. */
export interface JobEdge {
  /** Its place, for `after` and `before`. */
  cursor: string;
  /** The job. */
  node: Job;
}

/** Why a job failed. */
export interface JobError {
  /** A stable code. */
  code: JobErrorCode;
  /** The cause, in plain words. */
  message: string;
}

/** Why a job failed. */
export type JobErrorCode = 'BAD_INPUT' | 'CONFLICT' | 'INTERNAL' | 'INTERRUPTED' | 'LIMIT_EXCEEDED' | 'NOT_FOUND' | 'UNAUTHENTICATED' | 'UNAVAILABLE';

/** What a job does. */
export type JobKind = 'EVALUATE' | 'IMPORT' | 'INSPECT' | 'SAMPLE' | 'SUMMARIZE' | 'TRACE';

/** The result of a mutation that starts or stops a job. */
export interface JobPayload {
  /** The job. Follow it with the query or the subscription `job`. */
  job: Job;
}

/** What a running job is doing. */
export interface JobProgress {
  /** How much of that step is done, from 0 to 1, if that is known. */
  fraction: number | null;
  /** Its present step. */
  message: string;
}

/** How far a job has come. */
export type JobStatus = 'CANCELLED' | 'FAILED' | 'QUEUED' | 'RUNNING' | 'SUCCEEDED';

/** The figures of one label. */
export interface LabelFigures {
  /** The slugs of its categories. */
  categories: Array<string>;
  /** Its figures. */
  figures: Array<Figure>;
  /** The names of its categories, as one text. */
  label: string;
}

/** A way to find districts. */
export type Method = 'CENTRES' | 'GEOSUBCLU' | 'HOTSPOTS';

/** How a fix was reached from the one before it. */
export type Movement = 'ACTIVE' | 'ANOMALY' | 'HIGH_SPEED_TRANSPORTATION' | 'POWERED_VEHICLE' | 'STATIONARY' | 'WALKING';

/** How much of a day went to one kind of movement. */
export interface MovementFigures {
  /** The time. */
  hours: number;
  /** The distance. */
  metres: number;
  /** The kind. */
  movement: Movement;
}

/** Changes. Every one needs the token. */
export interface Mutation {
  /** Stops a job, which then stores nothing. One that has already ended stays as it is. */
  cancelJob: JobPayload;
  /** Makes an empty region. Uploading and sampling make theirs too, if it is missing. */
  createRegion: RegionPayload;
  /** Deletes a region with its venues, summaries and evaluations, and cancels its jobs. */
  deleteRegion: DeleteRegionPayload;
  /** Deletes a summary that is not current, with its evaluations and the venues that only it uses. */
  deleteSummary: DeleteSummariesPayload;
  /** Deletes a GPS trace with its places, visits and days, and the job that read it. */
  deleteTrace: DeleteTracePayload;
  /** Starts a job that evaluates a summary. */
  evaluate: JobPayload;
  /** Starts a job that reads files as `uploadVenues` would, and changes nothing. Its `inspection` says what it found. */
  inspectVenues: JobPayload;
  /** Deletes a region's old summaries, with their evaluations and the venues that only they use. The current one stays. */
  pruneSummaries: DeleteSummariesPayload;
  /** Starts a job that asks a provider for an area's venues, makes them the region's venues and summarizes them. */
  sampleVenues: JobPayload;
  /** Makes a summary its region's current one, along with the venues that it was made from. */
  setCurrentSummary: RegionPayload;
  /** Starts a job that summarizes a region's venues again, and makes the result current. */
  summarize: JobPayload;
  /** Starts a job that reads files of GPS fixes and stores a trace for each person. The files are not kept. */
  uploadTrace: JobPayload;
  /** Starts a job that reads files of venues, makes them the region's venues and summarizes them. */
  uploadVenues: JobPayload;
}

/** Where the name of a district came from. */
export type NameSource = 'ADDRESS' | 'BEARING' | 'LANDMARK' | 'NUMBER' | 'OSM_PLACE' | 'OSM_STREET' | 'PLACES_FILE' | 'VENUE_NAMES';

/** A point to measure from. Distances are metres on the sphere to the nearest part of a shape, 0 inside it. */
export interface NearInput {
  /** Where to measure from. */
  point: PointInput;
  /** Keep only what lies within this many metres. */
  radius?: number | null;
}

/** Who searches around a place. Its address and key are the operator's settings. */
export type NearbyProvider = 'FOURSQUARE' | 'GOOGLE' | 'YELP';

/** The order of a nearby search. */
export type NearbyRanking = 'DISTANCE' | 'POPULARITY';

/** A provider's venue. The server keeps nothing of it, and the terms let a client keep only `id` for good. */
export interface NearbyVenue {
  /** The credit to show with it, such as `Google Maps`. */
  attribution: string;
  /** Its top-level category in the built-in taxonomy. */
  category: string | null;
  /** Metres from the place. */
  distance: number | null;
  /** The provider's id. */
  id: string;
  /** Where it is. */
  location: Point | null;
  /** Its name. */
  name: string | null;
  /** The provider's own word for it. */
  providerCategory: string | null;
  /** Its second-level category there. */
  subcategory: string | null;
}

/** Where a page lies in its list. */
export interface PageInfo {
  /** The cursor of the last item, for `after`. */
  endCursor: string | null;
  /** Whether more follows this page. */
  hasNextPage: boolean;
  /** Whether more comes before this page. */
  hasPreviousPage: boolean;
  /** The cursor of the first item, for `before`. */
  startCursor: string | null;
}

/** What kind of place a point is, by the current summaries. */
export interface Place {
  /** The categories of all clusters here, most distinctive first. */
  categories: Array<Category>;
  /** The cell that contains the point, if it holds any venue. */
  cell: Cell | null;
  /** The clusters whose outline contains the point, highest lift first; 20 at most. */
  clusters: Array<Cluster>;
  /** The label of the most distinctive cluster here, or null outside all clusters. */
  label: string | null;
  /** The name of the most distinctive cluster here, or null outside all clusters. */
  name: string | null;
  /** Venues, nearest first. */
  venues: VenueConnection;
}

/** A position in WGS 84. */
export interface Point {
  /** Degrees north, from -90 to 90. */
  latitude: number;
  /** Degrees east, from -180 to 180. */
  longitude: number;
}

/** A position in WGS 84. */
export interface PointInput {
  /** Degrees north, from -90 to 90. */
  latitude: number;
  /** Degrees east, from -180 to 180. */
  longitude: number;
}

/** A day's rain and snow. */
export interface Precipitation {
  /** How many hours have no value. */
  missingHours: number;
  /** In millimetres, over the hours that have a value. Null if none has. */
  sum: number | null;
}

/** What the venues that a filter keeps are like. */
export interface Profile {
  /** Their categories, commonest first. */
  mix: Array<ProfileShare>;
  /** How many there are. */
  venueCount: number;
}

/** One category's part in a profile. */
export interface ProfileShare {
  /** The category. */
  category: Category;
  /** Its venues here. */
  count: number;
  /** How many times more common it is here than in the region: `share` over `regionShare`. */
  lift: number;
  /** Its share of all venues in the region. */
  regionShare: number;
  /** Its share of all venues here, from 0 to 1. */
  share: number;
}

/** A live source of venues. Its address and key are the operator's settings, never a client's. */
export type Provider = 'FOURSQUARE' | 'OVERPASS' | 'SPARQL' | 'THREE_CIXTY';

/** Regions, their venues, and the summaries that say what kind of place is where. */
export interface Query {
  /** What kind of place is this? */
  at: Place;
  /** A region's categories, of both levels. Empty if there is no such region. */
  categories: Array<Category>;
  /** Occupied cells of every region's current summary, or of the summary that the filter names. */
  cells: CellConnection;
  /** What appeared, vanished, grew or shrank between two summaries of a region, the largest change first. Their grids may differ. */
  changes: Array<Change>;
  /** One cluster, of any summary. */
  cluster: Cluster | null;
  /** Clusters of every region's current summary, or of the summary that the filter names. */
  clusters: ClusterConnection;
  /** One evaluation. */
  evaluation: Evaluation | null;
  /** One job. Needs the token. */
  job: Job | null;
  /** The latest 1,000 jobs, newest first. Needs the token. */
  jobs: JobConnection;
  /** What is this address like? What is in my polygon? */
  profile: Profile;
  /** One region, or null if there is none of that slug. */
  region: Region | null;
  /** All regions, by slug. */
  regions: RegionConnection;
  /** Regions, districts, places and venues by name, best match first: whole names, then names that start with the text, then the rest. */
  search: Array<SearchHit>;
  /** This server. */
  server: Server;
  /** One summary, current or not. */
  summary: Summary | null;
  /** One GPS trace. Needs the token. */
  trace: Trace | null;
  /** The stored GPS traces, newest first. Needs the token. */
  traces: TraceConnection;
  /** Every region's current venues, or those of the summary that the filter names; best known first. */
  venues: VenueConnection;
  /** A day's weather at a position or a US ZIP code. Needs the token. */
  weather: Weather;
}

/** How to read files, where their content does not say. */
export interface ReadingOptions {
  /** Which column is which. */
  columns?: Columns | null;
  /** The coordinate system: an EPSG code, a PROJ string or WKT. */
  crs?: string | null;
  /** What separates the fields of a table. */
  delimiter?: string | null;
  /** Such as `windows-1251`. */
  encoding?: string | null;
  /** Count every row, also one that repeats a name, position and category. */
  keepDuplicates?: boolean | null;
  /** Leave out places whose `confidence`, from 0 to 1, is lower. */
  minConfidence?: number | null;
  /** Put the files' own categories into the built-in taxonomy. */
  rollUp?: boolean | null;
  /** The name of a workbook's sheet, or of a GeoPackage's layer. */
  sheet?: string | null;
  /** Fail if any row is skipped. */
  strict?: boolean | null;
  /** The files have latitude where longitude belongs. */
  swapCoordinates?: boolean | null;
}

/** A named area with its venues. */
export interface Region {
  /** Its box. Null until it has venues. */
  bbox: Box | null;
  /** Its outline as a MultiPolygon, if it is more than a box. */
  boundary: Geometry | null;
  /** Its top-level categories. */
  categories: Array<Category>;
  /** The occupied cells of its current summary. */
  cells: CellConnection;
  /** The clusters of its current summary. */
  clusters: ClusterConnection;
  /** The report of its latest import. */
  importReport: ImportReport | null;
  /** Its address as linked data. */
  iri: string;
  /** The name to show. */
  name: string;
  /** The name that identifies it in queries and addresses. */
  slug: string;
  /** Where its venues came from, as far as that is known. */
  sources: Array<Source>;
  /** All its summaries, newest first. */
  summaries: SummaryConnection;
  /** Its current summary. */
  summary: Summary | null;
  /** When it last changed. */
  updatedAt: string;
  /** How many venues it has. */
  venueCount: number;
  /** Its venues, best known first. */
  venues: VenueConnection;
}

/** One page of a list whose items are of type Region. */
export interface RegionConnection {
  /** The items of this page with their cursors. */
  edges: Array<RegionEdge>;
  /** The items of this page. */
  nodes: Array<Region>;
  /** Where this page lies. */
  pageInfo: PageInfo;
  /** How many there are on all pages. */
  totalCount: number;
}

/** One region and its place in a list. */
export interface RegionEdge {
  /** Its place, for `after` and `before`. */
  cursor: string;
  /** The region. */
  node: Region;
}

/** The result of a mutation that changes a region. */
export interface RegionPayload {
  /** The region as it is now. */
  region: Region;
}

/** Something whose name matches a search. */
export interface SearchHit {
  /** The cluster, if it is a district. */
  cluster: Cluster | null;
  /** What it is. */
  kind: SearchKind;
  /** Its name. */
  name: string;
  /** A point on it or in it. */
  point: Point;
  /** The region that it is, or lies in. */
  region: Region;
  /** The venue, if it is one. */
  venue: Venue | null;
}

/** What a search has found. */
export type SearchKind = 'DISTRICT' | 'PLACE' | 'REGION' | 'VENUE';

/** A cluster that a selection keeps. */
export interface SelectedCluster {
  /** The cluster. */
  cluster: Cluster;
  /** Its weighted sum, in a linear selection. */
  score: number | null;
}

/** How to choose the clusters that stand for a summary. */
export type SelectionKind = 'LINEAR' | 'PARETO';

/** What a client needs to know of this server. */
export interface Server {
  /** The MapLibre style or PMTiles file that maps should be drawn on, if the operator has set one. */
  basemapUrl: string | null;
  /** An online MapLibre style that a map may offer where it has no streets. Fetch it only at the user's word. */
  streetMapUrl: string | null;
  /** geosummly's version. */
  version: string;
}

/** A cluster that is like another. */
export interface SimilarCluster {
  /** The cluster. */
  cluster: Cluster;
  /** The Bhattacharyya coefficient of the two mixes: 0 with no category in common, 1 with the same shares. */
  similarity: number;
}

/** A row that an import left out. */
export interface SkippedRow {
  /** What was wrong with it. It may quote the row, so it is null without the token. */
  detail: string | null;
  /** The name of its file. */
  file: string;
  /** Its line, or its number in a format without lines. */
  line: number;
}

/** The rows that an import left out for one reason. */
export interface SkippedRows {
  /** How many. */
  count: number;
  /** The first few. */
  examples: Array<SkippedRow>;
  /** Why, in plain words. */
  reason: string;
  /** Such rows are to be expected, as benches in OpenStreetMap are, and are no fault of the file. */
  routine: boolean;
}

/** Where venues came from. Show the attribution wherever you show the data. */
export interface Source {
  /** The credit that its terms ask for. */
  attribution: string | null;
  /** An SPDX identifier, an address or plain words. */
  licence: string | null;
  /** What the source is called. */
  name: string;
  /** A page about it or its terms. */
  url: string | null;
}

/** Whom to credit, besides the sources that the data shows itself to come from. */
export interface SourceInput {
  /** The credit that its terms ask for. */
  attribution?: string | null;
  /** An SPDX identifier, an address or plain words. */
  licence?: string | null;
  /** What the source is called. */
  name?: string | null;
}

/** Events, over server-sent events. Every one needs the token. */
export interface Subscription {
  /** A job now, and whenever it changes, until it ends. */
  job: Job;
}

/** One run of a method over a region. It never changes, so what you fetch by its id can be kept for ever. */
export interface Summary {
  /** What to draw under its districts, if its venues came with anything. */
  backdrop: Backdrop | null;
  /** The box that its grid covers. */
  bbox: Box;
  /** The categories of its venues, of both levels. */
  categories: Array<Category>;
  /** How many cells the region has on its grid, empty ones included. */
  cellCount: number;
  /** Its occupied cells. */
  cells: CellConnection;
  /** How many clusters it has. */
  clusterCount: number;
  /** Its clusters. */
  clusters: ClusterConnection;
  /** When it was first stored here. */
  createdAt: string;
  /** Its evaluations, newest first. */
  evaluations: Array<Evaluation>;
  /** Derived from its venues and parameters: the same run has the same id anywhere. */
  id: string;
  /** Its address as linked data, and the name of its graph in SPARQL. */
  iri: string;
  /** Whether it is its region's current summary. */
  isCurrent: boolean;
  /** The level of the taxonomy that its clusters are labelled with. */
  level: number;
  /** The name of its method, such as `hotspots`. */
  method: string;
  /** What a reader should know to read it right. */
  notes: Array<string>;
  /** The grid and every parameter of the run, defaults included. */
  parameters: unknown;
  /** The region that it summarizes. */
  region: Region;
  /** Its fingerprint: the clusters that best stand for it. */
  selection: Array<SelectedCluster>;
  /** How many rows of its input it left out. */
  skippedCount: number;
  /** Where its venues came from. */
  sources: Array<Source>;
  /** How many venues it used. */
  venueCount: number;
  /** The venues that it was made from, best known first. */
  venues: VenueConnection;
}

/** One page of a list whose items are of type Summary. */
export interface SummaryConnection {
  /** The items of this page with their cursors. */
  edges: Array<SummaryEdge>;
  /** The items of this page. */
  nodes: Array<Summary>;
  /** Where this page lies. */
  pageInfo: PageInfo;
  /** How many there are on all pages. */
  totalCount: number;
}

/** One summary and its place in a list. */
export interface SummaryEdge {
  /** Its place, for `after` and `before`. */
  cursor: string;
  /** The summary. */
  node: Summary;
}

/** How to summarize. At most one of `grid`, `cellSize` and `h3` may be given; without any, the grid is chosen from the venues. */
export interface SummaryOptions {
  /** The side of a cell, in metres. */
  cellSize?: number | null;
  /** The most categories in one of GeoSubClu's clusters. */
  combination?: number | null;
  /** GeoSubClu's radius. */
  eps?: number | null;
  /** Cells along each side of the box. */
  grid?: number | null;
  /** An H3 resolution, from 0 to 15. */
  h3?: number | null;
  /** The level of the taxonomy to label districts with: 1 (the default) or 2. */
  level?: number | null;
  /** How to find districts. */
  method?: Method | null;
  /** The seed of anything random. */
  seed?: number | null;
}

/** What was found in one person's GPS fixes. It is private: only the token opens it, and no cache holds it. */
export interface Trace {
  /** When it was stored. */
  createdAt: string;
  /** Its days, earliest first. */
  days: TraceDayConnection;
  /** Its last fix. */
  end: string;
  /** How many fixes it had, without repeats. */
  fixCount: number;
  /** Its id, which is random. */
  id: string;
  /** The name that it was stored under. */
  name: string;
  /** The ways taken, as a MultiLineString of at most 20,000 positions. */
  path: Geometry;
  /** Whose it is, if the file says. */
  person: string | null;
  /** Home, work, then the other places. */
  places: TracePlaceConnection;
  /** What became of the rows of its files, for all people in them. */
  report: ImportReport;
  /** Its first fix. */
  start: string;
  /** Time by kind of district, most first. A place in several clusters counts for the one of highest lift. */
  timeByDistrict: Array<DistrictTime>;
  /** The zone of its first place, or else of its first fix. */
  timeZone: string;
  /** Its visits, earliest first. */
  visits: VisitConnection;
}

/** The names of columns or properties, where the usual ones are not the right ones. */
export interface TraceColumns {
  /** A fix's latitude. */
  latitude?: string | null;
  /** Its longitude. */
  longitude?: string | null;
  /** Whose it is. */
  person?: string | null;
  /** Its time. */
  time?: string | null;
}

/** One page of a list whose items are of type Trace. */
export interface TraceConnection {
  /** The items of this page with their cursors. */
  edges: Array<TraceEdge>;
  /** The items of this page. */
  nodes: Array<Trace>;
  /** Where this page lies. */
  pageInfo: PageInfo;
  /** How many there are on all pages. */
  totalCount: number;
}

/** A local day on which a trace has a fix. */
export interface TraceDay {
  /** The local date, such as `2024-03-04`. */
  date: string;
  /** The time of visits to home. */
  hoursAtHome: number;
  /** The time of visits to work. */
  hoursAtWork: number;
  /** The time of visits to other places. */
  hoursElsewhere: number;
  /** ln(var(latitude) + var(longitude)) of the stationary fixes. Null if they do not vary. */
  locationVariance: number | null;
  /** The distance of all steps but stationary ones and anomalies. */
  metresTravelled: number;
  /** Time and distance by movement. */
  movements: Array<MovementFigures>;
  /** The places visited, the one with the most time first. */
  places: Array<TracePlace>;
  /** The weather where most of the day was spent, of the places that may be sent. Null if none may. */
  weather: Weather | null;
}

/** One page of a list whose items are of type TraceDay. */
export interface TraceDayConnection {
  /** The items of this page with their cursors. */
  edges: Array<TraceDayEdge>;
  /** The items of this page. */
  nodes: Array<TraceDay>;
  /** Where this page lies. */
  pageInfo: PageInfo;
  /** How many there are on all pages. */
  totalCount: number;
}

/** One traceday and its place in a list. */
export interface TraceDayEdge {
  /** Its place, for `after` and `before`. */
  cursor: string;
  /** The traceday. */
  node: TraceDay;
}

/** One trace and its place in a list. */
export interface TraceEdge {
  /** Its place, for `after` and `before`. */
  cursor: string;
  /** The trace. */
  node: Trace;
}

/** How to read trace files and find places in them. */
export interface TraceOptions {
  /** Which column is which. */
  columns?: TraceColumns | null;
  /** The coordinate system: an EPSG code, a PROJ string or WKT. */
  crs?: string | null;
  /** Needed where no date of a file settles it. */
  dateOrder?: DateOrder | null;
  /** What separates the fields of a table. */
  delimiter?: string | null;
  /** Such as `windows-1251`. */
  encoding?: string | null;
  /** Fixes this many metres apart are neighbours; 75 by default. */
  eps?: number | null;
  /** The interval of fixes added to stays; 10 by default, 0 for none. */
  imputeMinutes?: number | null;
  /** How many neighbours make a place; 5 by default. */
  minFixes?: number | null;
  /** Each file that names nobody is a person of its own. */
  personPerFile?: boolean | null;
  /** The name of a workbook's sheet, or of a GeoPackage's layer. */
  sheet?: string | null;
  /** Fail if any row is skipped. */
  strict?: boolean | null;
  /** The files have latitude where longitude belongs. */
  swapCoordinates?: boolean | null;
  /** Such as `Europe/Rome`. By default, that of each position. */
  timeZone?: string | null;
  /** Times without a zone are in UTC, not local time. */
  utc?: boolean | null;
}

/** Where the person of a trace stops. */
export interface TracePlace {
  /** The clusters of current summaries whose hull contains it, highest lift first. */
  clusters: Array<Cluster>;
  /** The length of all its visits. */
  hours: number;
  /** What it is to the person. */
  kind: TracePlaceKind;
  /** The median of its fixes. */
  location: Point;
  /** Sends its position to a provider, and gives the venues around it. Null for a place that may not be sent. */
  nearby: Array<NearbyVenue> | null;
  /** Stored venues within 1000 m, nearest first. No provider is asked. */
  nearestVenues: Array<Venue>;
  /** From 1 within its trace: home, work, then the others by size. */
  number: number;
  /** Its zone, such as `Europe/Rome`. */
  timeZone: string;
  /** How often it was visited. */
  visitCount: number;
  /** Its visits, earliest first. */
  visits: VisitConnection;
  /** Sends its rounded position to Open-Meteo, and gives a day's weather. Null for a place that may not be sent. */
  weather: Weather | null;
}

/** One page of a list whose items are of type TracePlace. */
export interface TracePlaceConnection {
  /** The items of this page with their cursors. */
  edges: Array<TracePlaceEdge>;
  /** The items of this page. */
  nodes: Array<TracePlace>;
  /** Where this page lies. */
  pageInfo: PageInfo;
  /** How many there are on all pages. */
  totalCount: number;
}

/** One traceplace and its place in a list. */
export interface TracePlaceEdge {
  /** Its place, for `after` and `before`. */
  cursor: string;
  /** The traceplace. */
  node: TracePlace;
}

/** What a place is to the person. */
export type TracePlaceKind = 'HOME' | 'OTHER' | 'WORK';

/** A place where people go: a point with a name and a category. */
export interface Venue {
  /** Its most specific category. A filter finds it by the top-level one too. */
  category: Category;
  /** The clusters of its region's current summary that it is a member of. */
  clusters: ClusterConnection;
  /** Metres from `filter.near`, if the list that it came from had one. */
  distance: number | null;
  /** Its id in its source. Unique within its region; `iri` is unique everywhere. */
  id: string;
  /** Its address as linked data. */
  iri: string;
  /** Degrees north. */
  latitude: number;
  /** Addresses of the same place elsewhere, such as OpenStreetMap and Wikidata. */
  links: Array<string>;
  /** Degrees east. */
  longitude: number;
  /** Its name, if the source has one. */
  name: string | null;
  /** Check-ins or a like measure, if the source has one. */
  popularity: number | null;
  /** The region that it lies in. */
  region: Region;
}

/** One page of a list whose items are of type Venue. */
export interface VenueConnection {
  /** The items of this page with their cursors. */
  edges: Array<VenueEdge>;
  /** The items of this page. */
  nodes: Array<Venue>;
  /** Where this page lies. */
  pageInfo: PageInfo;
  /** How many there are on all pages. */
  totalCount: number;
}

/** One venue and its place in a list. */
export interface VenueEdge {
  /** Its place, for `after` and `before`. */
  cursor: string;
  /** The venue. */
  node: Venue;
}

/** An order of venues. */
export interface VenueOrder {
  /** By default the nearest, or the best, comes first. */
  direction?: Direction | null;
  /** What to order by. */
  field: VenueOrderField;
}

/** What venues can be ordered by. */
export type VenueOrderField = 'DISTANCE' | 'POPULARITY';

/** A run of stationary fixes at one place. */
export interface Visit {
  /** How long it lasted. */
  hours: number;
  /** Where it was. */
  place: TracePlace;
  /** Its first fix. */
  timeIn: string;
  /** Its last fix. */
  timeOut: string;
}

/** One page of a list whose items are of type Visit. */
export interface VisitConnection {
  /** The items of this page with their cursors. */
  edges: Array<VisitEdge>;
  /** The items of this page. */
  nodes: Array<Visit>;
  /** Where this page lies. */
  pageInfo: PageInfo;
  /** How many there are on all pages. */
  totalCount: number;
}

/** One visit and its place in a list. */
export interface VisitEdge {
  /** Its place, for `after` and `before`. */
  cursor: string;
  /** The visit. */
  node: Visit;
}

/** A local day's weather, from Open-Meteo's archive. It is asked for each time, and never stored. */
export interface Weather {
  /** The credit that its licence asks for. */
  attribution: string;
  /** The cloud cover, in percent. */
  cloudCover: WeatherSpread;
  /** The local date, such as `2024-03-04`. */
  date: string;
  /** The dew point at 2 m, in °C. */
  dewPoint: WeatherSpread;
  /** Every hour: 23 or 25 where the clocks change. */
  hours: Array<WeatherHour>;
  /** The relative humidity at 2 m, in percent. */
  humidity: WeatherSpread;
  /** How many hours lack any of the values. */
  missingHours: number;
  /** The position that was sent, rounded to a tenth of a degree. */
  point: Point;
  /** Rain and snow. */
  precipitation: Precipitation;
  /** The temperature at 2 m, in °C. */
  temperature: WeatherSpread;
  /** The zone whose day this is. */
  timeZone: string;
}

/** The weather at a full hour. Null is a value that is missing. */
export interface WeatherHour {
  /** The cloud cover, in percent. */
  cloudCover: number | null;
  /** The dew point at 2 m, in °C. */
  dewPoint: number | null;
  /** The relative humidity at 2 m, in percent. */
  humidity: number | null;
  /** Rain and snow, in millimetres. */
  precipitation: number | null;
  /** The temperature at 2 m, in °C. */
  temperature: number | null;
  /** The hour. */
  time: string;
}

/** One variable over the hours of a day that have a value. Its figures are null if none has. */
export interface WeatherSpread {
  /** The third quartile less the first. */
  interquartileRange: number | null;
  /** The mean. */
  mean: number | null;
  /** The median. */
  median: number | null;
  /** How many hours have no value. */
  missingHours: number;
  /** The standard deviation of the sample. */
  standardDeviation: number | null;
}

/** The weights of a linear selection. */
export interface Weights {
  /** The weight of density. */
  density?: number;
  /** The weight of heterogeneity. */
  heterogeneity?: number;
  /** The weight of surface. */
  surface?: number;
}

/** The names of the methods, the default first. */
export const METHOD_NAMES = ['hotspots', 'geosubclu', 'centres'] as const;

/** Selects every metric of a cluster. */
export const METRIC_FIELDS = {
  surface: true,
  density: true,
  heterogeneity: true,
  sse: true,
  lift: true,
  significance: true,
} as const;
