import { basename } from 'node:path';
import { GeosummlyError } from '../../errors.js';
import { slugOf } from '../../types/ids.js';

export interface Region {
  readonly slug: string;
  readonly name: string;
}

/** A region's slug and display name from what the user typed: `new-york` and `New York` both give both. */
export function regionNamed(text: string): Region {
  const slug = slugOf(text);
  if (slug === '')
    throw new GeosummlyError('BAD_OPTION', `"${text}" cannot name a region: a name needs a letter or a digit.`);
  const name =
    text === slug ? slug.replaceAll('-', ' ').replace(/(?<=^| )\p{L}/gu, (letter) => letter.toUpperCase()) : text;
  return { slug, name: name.replace(/\p{Cc}|\p{Cs}/gu, ' ').trim() };
}

const PACKING = /(?<=.)(\.(gz|bz2|xz|zst|zip))+$/i;
/** The endings of formats, which may follow one another, as in `.osm.pbf`. */
const FORMATS =
  /(?<=.)(\.(csv|[tp]sv|tab|txt|xlsx?|ods|(geo|nd|topo|esri|cixty)?json(l|seq|s)?|geo|shp|os[mh]|pbf|xml|(geo)?parquet|snappy|zstd|gpkg|fgb|km[lz]|gpx|srj))+$/i;
/** Any other short one, such as `.dat`. */
const OTHER_ENDING = /(?<=.)\.[a-z][a-z0-9]{0,2}$/i;

/** After a file, without its folder and its endings. Other dots are part of the name: `st.louis.csv` gives `st-louis`. */
export function regionNamedAfter(path: string): Region {
  const unpacked = basename(path).replace(PACKING, '');
  return regionNamed(unpacked.replace(FORMATS.test(unpacked) ? FORMATS : OTHER_ENDING, ''));
}
