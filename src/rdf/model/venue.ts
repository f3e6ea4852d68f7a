import type { Quad } from 'n3';
import type { StoredVenue } from '../../types/stored.js';
import type { Iris } from '../iris.js';
import { about, double, iri, term, text, webAddress } from '../triples.js';
import { geometryTriples } from './geometry.js';

export function venueTriples(iris: Iris, venue: StoredVenue): Quad[] {
  const subject = iris.venue(venue);
  const links = (venue.links ?? []).map(webAddress);
  return [
    ...about(subject, {
      'rdf:type': [term('schema:Place'), term('geo:Feature')],
      'rdfs:label': text(venue.name),
      'dcterms:identifier': text(venue.id),
      'gs:category': venue.categories.map((slug) => iri(iris.category(slug))),
      'gs:popularity': double(venue.popularity),
      'geo:hasGeometry': iri(`${subject}#point`),
      // The other links name pages about the place. Only Wikidata's names the place itself.
      'schema:sameAs': links,
      'owl:sameAs': links.filter((link) => link?.value.startsWith('http://www.wikidata.org/entity/')),
    }),
    ...geometryTriples(`${subject}#point`, { type: 'Point', coordinates: [venue.longitude, venue.latitude] }),
  ];
}

/** The triples of a venue that has every property, from which the query planner learns what venues can match. */
export function specimenVenueTriples(iris: Iris): Quad[] {
  const links = ['http://www.wikidata.org/entity/Q1'];
  return venueTriples(iris, {
    owner: '',
    number: 1,
    id: '',
    name: '',
    categories: [''],
    longitude: 0,
    latitude: 0,
    popularity: 0,
    links,
  });
}
