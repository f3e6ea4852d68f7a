import { basename } from 'node:path';
import { GeosummlyError } from '../../errors.js';
import { slugOf } from '../../types/ids.js';

/** A region's slug and display name from what the user typed: `new-york` and `New York` both give both. */
export function regionNamed(text: string): { slug: string; name: string } {
  const slug = slugOf(text);
  if (slug === '')
    throw new GeosummlyError('BAD_OPTION', `"${text}" cannot name a region: a name needs a letter or a digit.`);
  const name =
    text === slug ? slug.replaceAll('-', ' ').replace(/(?<=^| )\p{L}/gu, (letter) => letter.toUpperCase()) : text;
  return { slug, name: name.replace(/\p{Cc}|\p{Cs}/gu, ' ').trim() };
}

/** After a file, without its folder and its endings. */
export function regionNamedAfter(path: string): { slug: string; name: string } {
  return regionNamed(basename(path).replace(/(?<=.)(\.[a-z][a-z0-9]*)+$/i, ''));
}
