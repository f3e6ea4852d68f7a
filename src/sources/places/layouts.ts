import type { Source } from '../../types/venues.js';
import { FSQ_OS_PLACES, OPENSTREETMAP, OVERTURE } from '../credits.js';
import { isObject, listOf, member, parseJson, textOf } from '../json-values.js';
import type { Mapping } from '../reading.js';
import type { CategoryPath } from '../taxonomy/built-in.js';
import { splitPath } from '../taxonomy/classifier.js';
import { columnKey, type Columns } from './columns.js';
import { foursquareLinks, osmIdOf, osmLinks, overtureLinks, wikidataLinks } from './links.js';
import { OSM_ADDRESS_KEYS, osmAddress, osmNeighbourhood } from './osm-address.js';

type Row = readonly unknown[];

/** How one publisher's tables say what a place is. The same layout comes as CSV, GeoJSON, a shapefile or Parquet. */
export interface Layout {
  readonly source?: Source;
  /** The columns that it reads, besides the usual ones. */
  readonly needs: readonly number[];
  /** Null for what is no venue. */
  category(row: Row): CategoryPath | null;
  name?(row: Row): string;
  address?(row: Row): string;
  neighbourhood?(row: Row): string;
  isClosed?(row: Row): boolean;
  links?(id: string, row: Row): readonly string[];
}

/** An export to a flat format writes nested values as JSON text. */
const nested = (value: unknown): unknown =>
  typeof value === 'string' && /^\s*[[{]/.test(value) ? (parseJson(value) ?? value) : value;

export function layoutOf(header: readonly string[], columns: Columns, mapping: Mapping): Layout {
  const keys = header.map(columnKey);
  const at = (...names: string[]): number[] => names.map((name) => keys.indexOf(name));
  const own = ownLayout(keys, columns, mapping);
  if (columns.focalLatitude >= 0) return own;
  const known = overtureLayout(at, mapping) ?? foursquareLayout(at, mapping) ?? osmLayout(header, columns, mapping);
  if (!known) return own;
  const chosen = mapping.options.columns?.category !== undefined || keys[columns.category] === 'category';
  return chosen ? { ...known, category: (row) => own.category(row) } : known;
}

function ownLayout(keys: readonly string[], columns: Columns, { classifier, collector }: Mapping): Layout {
  const [wikidata, isKeywords] = [keys.indexOf('wikidata'), keys[columns.category] === 'kwds'];
  return {
    source: keys.includes('osmid') ? OPENSTREETMAP : undefined,
    needs: [wikidata],
    category(row) {
      const value = row[columns.category];
      const text = textOf(Array.isArray(value) ? value[0] : value);
      const path = isKeywords ? text.split(',') : text.includes('>') ? splitPath(text) : [text];
      if (columns.subcategory >= 0) path.push(textOf(row[columns.subcategory]));
      return classifier.own(path);
    },
    // OSMPOIS, whose mark is the `kwds` column, writes OpenStreetMap's ids as N123.
    ...(isKeywords && {
      links(id) {
        const links = osmLinks(osmIdOf(id) ?? '');
        if (links.length > 0) collector.credit(OPENSTREETMAP);
        return links;
      },
    }),
    ...(wikidata >= 0 && { links: (_, row) => wikidataLinks(textOf(row[wikidata])) }),
  };
}

function overtureLayout(at: (...names: string[]) => number[], { classifier }: Mapping): Layout | null {
  const needs = at('names', 'taxonomy', 'categories', 'basiccategory', 'operatingstatus', 'addresses');
  const [names, taxonomy, categories, basic, status, addresses] = needs;
  if (taxonomy < 0 && basic < 0 && (names < 0 || at('confidence')[0] < 0)) return null;
  if (names < 0 && basic < 0) return null;
  return {
    source: OVERTURE,
    needs,
    name: (row) => textOf(member(nested(row[names]), 'primary')),
    category(row) {
      const [current, old] = [nested(row[taxonomy]), nested(row[categories])];
      const path = listOf(member(current, 'hierarchy'));
      const lone = [row[basic], member(current, 'primary') ?? member(old, 'primary') ?? member(old, 'main')];
      return classifier.overture((path.length > 0 ? path : lone).map(textOf).filter(Boolean));
    },
    address: (row) => textOf(member(listOf(nested(row[addresses]))[0], 'freeform')),
    isClosed: (row) => textOf(row[status]) === 'permanently_closed',
    links: overtureLinks,
  };
}

function foursquareLayout(at: (...names: string[]) => number[], { classifier }: Mapping): Layout | null {
  const needs = at('fsqplaceid', 'fsqcategorylabels', 'fsqcategoryids', 'dateclosed');
  const [id, labels, ids, closed] = needs;
  if (id < 0 && labels < 0) return null;
  // Besides JSON, lists come as Python and DuckDB print them: ['a' 'b'] or [a, b].
  const first = (value: unknown): string => {
    const list = nested(value);
    if (Array.isArray(list)) return textOf(list[0]);
    const match = /^\[(?:'(.*?)'(?=[\s,\]])|"(.*?)"|(.*?)(?=\]$|, [^,>]* > |, [0-9a-f]{24}))/s.exec(textOf(list));
    return match ? (match[1] ?? match[2] ?? match[3]) : textOf(list);
  };
  return {
    source: FSQ_OS_PLACES,
    needs,
    category: (row) => classifier.foursquare(splitPath(first(row[labels])).filter(Boolean), first(row[ids])),
    isClosed: (row) => row[closed] instanceof Date || textOf(row[closed]).trim() !== '',
    links: foursquareLinks,
  };
}

function osmLayout(header: readonly string[], columns: Columns, { classifier }: Mapping): Layout | null {
  // Tags are in lower case, which tells most people's own `Shop` or `Office` from them.
  const names = header.map((name) => name.trim().replace(/^(amenity|name)$/i, (known) => known.toLowerCase()));
  const keys = [...classifier.osmKeys, ...OSM_ADDRESS_KEYS, 'wikidata', 'name'].filter((key) => names.includes(key));
  const places = keys.map((key) => names.indexOf(key));
  const [tagsAt, typeAt] = [names.indexOf('tags'), names.findIndex((name) => name === '@type' || name === 'osm_type')];
  const hasId = names.includes('@id') || names.includes('osm_id');
  const hasKey = classifier.osmKeys.some((key) => names.includes(key));
  // Among tags, `type` is no category; in a table that only happens to have a column named `shop`, it is.
  const hasCategory =
    columns.category >= 0 && !(names[columns.category] === 'type' && (hasId || names.includes('amenity')));
  if (hasCategory || !(hasKey || names.includes('@id') || (hasId && tagsAt >= 0))) return null;
  const tagsOf = (row: Row): Record<string, string> => {
    const packed = nested(row[tagsAt]);
    const entries = [
      ...(isObject(packed) ? Object.entries(packed) : []),
      ...keys.map((key, i) => [key, row[places[i]]]),
    ];
    return Object.fromEntries(entries.map(([key, value]) => [textOf(key), textOf(value)]));
  };
  return {
    source: OPENSTREETMAP,
    needs: [...places, tagsAt, typeAt],
    name: (row) => tagsOf(row).name,
    address: (row) => osmAddress(tagsOf(row)),
    neighbourhood: (row) => osmNeighbourhood(tagsOf(row)),
    category: (row) => classifier.osm(tagsOf(row)),
    links: (id, row) => osmLinks(osmIdOf(id) ?? osmIdOf(`${textOf(row[typeAt])}/${id}`) ?? '', tagsOf(row).wikidata),
  };
}
