/** The usual names of each column, best first, in lower case and without spaces or punctuation. */
const NAMES = {
  id: [
    'id',
    'venueid',
    'vid',
    'placeid',
    'poiid',
    'fsqplaceid',
    'fsqid',
    'fullid',
    'osmid',
    'identifier',
    'businessid',
  ],
  name: ['name', 'venuename', 'placename', 'poiname', 'title', 'label', 'nome', 'nombre', 'nom'],
  latitude: [
    ...['latitude', 'lat', 'venuelatitude', 'decimallatitude', 'locationlat', 'latitudine', 'latitud', 'breitengrad'],
    ...['y', 'pointy', 'ycoord', 'ycoordinate', 'northing'],
  ],
  longitude: [
    ...['longitude', 'lon', 'lng', 'long', 'venuelongitude', 'decimallongitude', 'locationlng', 'longitudine'],
    ...['longitud', 'langengrad', 'x', 'pointx', 'xcoord', 'xcoordinate', 'easting'],
  ],
  geometry: ['wkt', 'geometry', 'geom', 'thegeom', 'wktgeom', 'geometrywkt', 'aswkt', 'wkbgeometry'],
  category: [
    ...['category', 'venuecategory', 'venuecategoryname', 'categoryname', 'maincategory', 'categories', 'kwds'],
    ...['categoria', 'categorie', 'kategorie', 'fclass', 'type', 'kind', 'class'],
  ],
  subcategory: ['subcategory', 'subtype', 'subclass'],
  popularity: ['beenhere', 'checkins', 'checkinscount', 'popularity', 'reviewcount'],
  address: ['address', 'streetaddress', 'street', 'addrstreet', 'adresse', 'indirizzo', 'direccion'],
  neighbourhood: ['neighbourhood', 'neighborhood', 'quarter', 'suburb', 'district', 'quartier', 'barrio'],
  focalLatitude: ['focallatitude'],
  focalLongitude: ['focallongitude'],
};
/** These may hold a geometry in WKT, but more often hold an address, so any other position goes first. */
const VAGUE_GEOMETRY = ['location', 'point', 'coord', 'coordinates', 'shape', 'position'];

export const CHOOSABLE_COLUMNS = [
  ...['id', 'name', 'latitude', 'longitude', 'geometry', 'category', 'subcategory', 'popularity'],
] as const;
export type ColumnChoices = Partial<Record<(typeof CHOOSABLE_COLUMNS)[number], string>>;

/** Where each column stands in a header; -1 if nowhere. */
export type Columns = Record<keyof typeof NAMES, number>;

/** `Latitude (°N)` → `latitude`. */
export const columnKey = (name: string): string =>
  name
    .normalize('NFKD')
    .toLowerCase()
    .replace(/(?<=\S\s*)[([][^([]*[)\]]\s*$|[^\p{L}\p{N}]/gu, '');

/** Finds columns by the best of their usual names, or by the name that a user gave. -1 is for none. */
export function columnFinder(header: readonly string[]): {
  first: (usual: readonly string[]) => number;
  named: (name: string) => number;
} {
  const keys = header.map(columnKey);
  return {
    first: (usual) => keys.indexOf(usual.find((name) => keys.includes(name)) ?? '?'),
    named(name) {
      const exact = header.findIndex((candidate) => candidate.trim() === name.trim());
      return exact >= 0 ? exact : keys.indexOf(columnKey(name));
    },
  };
}

export function findColumns(header: readonly string[], choices: ColumnChoices = {}): Columns {
  const { first, named } = columnFinder(header);
  const columns = Object.fromEntries(Object.entries(NAMES).map(([column, names]) => [column, first(names)])) as Columns;
  if (choices.geometry !== undefined) columns.latitude = columns.longitude = -1;
  // Without another known column, `Location,Milan` is a title rather than a header.
  if (!hasPosition(columns) && Math.max(columns.id, columns.name, columns.category) >= 0)
    columns.geometry = first(VAGUE_GEOMETRY);
  if (choices.latitude !== undefined || choices.longitude !== undefined) columns.geometry = -1;
  for (const column of CHOOSABLE_COLUMNS) {
    const name = choices[column];
    if (name !== undefined) columns[column] = named(name);
  }
  return columns;
}

export function hasPosition(columns: Columns): boolean {
  return (columns.latitude >= 0 && columns.longitude >= 0) || columns.geometry >= 0;
}

/** Why this header cannot be used as it is, or null. */
export function headerProblem(header: readonly string[], choices: ColumnChoices = {}): string | null {
  const columns = findColumns(header, choices);
  for (const column of CHOOSABLE_COLUMNS) {
    if (choices[column] !== undefined && columns[column] < 0)
      return `there is no column "${choices[column]}". ${listColumns(header)}`;
  }
  for (const column of ['latitude', 'longitude', 'category'] as const) {
    const same = header.filter(
      (name) => columns[column] >= 0 && columnKey(name) === columnKey(header[columns[column]]),
    );
    if (same.length > 1 && same.filter((name) => name.trim() === choices[column]).length !== 1)
      return `${same.length} columns could be the ${column}. Rename all but one, or pick one with --${column}-column. ${listColumns(same)}`;
  }
  return null;
}

export function listColumns(header: readonly string[]): string {
  const shown = header.slice(0, 20).map((name) => JSON.stringify(name.trim().slice(0, 40)));
  return `The columns are ${shown.join(', ')}${header.length > 20 ? ', …' : '.'}`;
}

export const NO_POSITION_COLUMNS =
  'no column is named latitude and longitude, or wkt. Name them with --latitude-column and --longitude-column, or ' +
  '--geometry-column.';
