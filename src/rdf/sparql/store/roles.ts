// The store has four parts: venues with their points, memberships, clusters, and the rest. The patterns about a variable
// tell which of them it can come from, and so spare the others a search.

import type * as RDF from '@rdfjs/types';
import type { Algebra } from '@traqula/algebra-transformations-1-2';
import { specimenClusterTriples } from '../../model/specimen-cluster.js';
import { VENUE_PROPERTIES, type VenueProperty } from '../../model/venue.js';
import { PREFIXES, term } from '../../triples.js';
import type { PatternInQuery } from '../dataset.js';
import { groupBy } from '../rows.js';
import type { Triple } from './triple-binder.js';

/** What a subject is. `cluster` takes in a cluster's geometries and annotation. */
export type Role = VenueProperty['of'] | 'cluster' | 'general';

export const CONTAINS = term('geo:sfContains');
export const WITHIN = term('geo:sfWithin');
const TYPE = term('rdf:type');

const ALL_ROLES: readonly Role[] = ['venue', 'point', 'cluster', 'general'];
const OF_VENUES = groupBy(VENUE_PROPERTIES, ({ predicate }) => term(predicate).value);
const OF_CLUSTERS = groupBy(specimenClusterTriples(), ({ predicate }) => predicate.value);
/** Nothing but venues and clusters has these types, these properties, or any property of GeoSPARQL. */
const SPECIAL_TYPES = (['schema:Place', 'gs:Cluster', 'geo:Geometry'] as const).map(term);
const SPECIAL_PREDICATES = (['gs:category', 'gs:popularity', 'schema:sameAs', 'owl:sameAs'] as const).map(term);
/** What these lead to is of our own making. Other properties may lead to any address that came with the data. */
const OWN_LINKS = [PREFIXES.gs, PREFIXES.geo, PREFIXES.skos, PREFIXES.oa];

/** All of them, for a variable or an unknown predicate. */
export function propertiesWith(predicate: RDF.Term | undefined): readonly VenueProperty[] {
  if (!predicate || predicate.termType === 'Variable') return VENUE_PROPERTIES;
  return (predicate.termType === 'NamedNode' && OF_VENUES.get(predicate.value)) || [];
}

export const leadsToPoint = ({ predicate }: Triple): boolean =>
  predicate.termType === 'NamedNode' && propertiesWith(predicate).some(({ values }) => values === 'point');

/** What can be the subject of such a triple. */
export function rolesAsSubjectOf({ predicate, object }: Triple): readonly Role[] {
  if (predicate.termType === 'Variable') return ALL_ROLES;
  if (predicate.equals(WITHIN)) return ['venue'];
  if (predicate.equals(CONTAINS)) return ['cluster'];
  const type = predicate.equals(TYPE) && object.termType !== 'Variable' ? object : undefined;
  const isAmong = (values: readonly RDF.Term[]): boolean => !type || values.some((value) => type.equals(value));

  const ofVenues = propertiesWith(predicate).filter(({ values }) => typeof values !== 'object' || isAmong(values));
  const roles: Role[] = ofVenues.map(({ of }) => of);
  const ofClusters = OF_CLUSTERS.get(predicate.value);
  if (ofClusters && isAmong(ofClusters.map((triple) => triple.object))) roles.push('cluster');
  const isSpecial = type
    ? isAmong(SPECIAL_TYPES)
    : predicate.value.startsWith(PREFIXES.geo) || SPECIAL_PREDICATES.some((special) => predicate.equals(special));
  return isSpecial ? roles : [...roles, 'general'];
}

function rolesAsObjectOf(pattern: Algebra.Pattern, siblings: readonly Algebra.Pattern[]): readonly Role[] {
  const { subject, predicate } = pattern;
  if (predicate.termType === 'Variable' || !OWN_LINKS.some((space) => predicate.value.startsWith(space)))
    return ALL_ROLES;
  if (predicate.equals(CONTAINS)) return ['venue'];
  if (predicate.equals(term('gs:category'))) return ['general'];
  if (!leadsToPoint(pattern)) return ['cluster', 'general'];
  const owners = directRoles(subject, siblings);
  return [...(owners.includes('venue') ? ['point' as const] : []), ...owners.filter((role) => role === 'cluster')];
}

/** Without looking through geometry links, which could lead in a circle. */
function directRoles(node: RDF.Term, siblings: readonly Algebra.Pattern[]): Role[] {
  const asSubject = siblings.filter(({ subject }) => subject.equals(node));
  const asObject = siblings.filter((pattern) => pattern.object.equals(node) && !leadsToPoint(pattern));
  const limits = [...asSubject.map(rolesAsSubjectOf), ...asObject.map((pattern) => rolesAsObjectOf(pattern, siblings))];
  return ALL_ROLES.filter((role) => limits.every((roles) => roles.includes(role)));
}

/** What the subject of the pattern can be in a solution of all its siblings. */
export function rolesOfSubject({ pattern: { subject }, siblings }: PatternInQuery): Role[] {
  const links = siblings.filter((sibling) => sibling.object.equals(subject) && leadsToPoint(sibling));
  return directRoles(subject, siblings).filter((role) =>
    links.every((link) => rolesAsObjectOf(link, siblings).includes(role)),
  );
}
