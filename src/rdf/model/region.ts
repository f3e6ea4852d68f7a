import type { Quad } from 'n3';
import type { StoredRegion } from '../../types/stored.js';
import type { Iris } from '../iris.js';
import { about, term, text } from '../triples.js';

/** What a new import or summary does not change, and so may stand in a summary's graph. */
export function regionTriples(iris: Iris, { slug, name }: Pick<StoredRegion, 'slug' | 'name'>): Quad[] {
  return about(iris.region(slug), {
    'rdf:type': [term('gs:Region'), term('geo:Feature')],
    'rdfs:label': text(name),
    'dcterms:identifier': text(slug),
  });
}
