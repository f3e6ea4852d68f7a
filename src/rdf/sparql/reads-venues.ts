import { Algebra } from '@traqula/algebra-transformations-1-2';
import type { Iris } from '../iris.js';
import { specimenVenueTriples } from '../model/venue.js';
import { term } from '../triples.js';
import { operationsIn } from './algebra.js';

/**
 * Whether the answer could depend on what is said about venues. That is nine tenths of a graph, and a query about
 * districts alone need not wait for it to load. In doubt the answer is yes.
 */
export function readsVenues(query: Algebra.Operation, iris: Iris): boolean {
  const specimen = specimenVenueTriples(iris);
  const fitsVenue = ({ subject, predicate, object }: Algebra.Pattern): boolean =>
    (subject.termType === 'Variable' || subject.value.startsWith(`${iris.base}/venues/`)) &&
    (predicate.termType === 'Variable' ||
      specimen.some(
        (triple) =>
          triple.predicate.value === predicate.value &&
          (!predicate.equals(term('rdf:type')) ||
            object.termType === 'Variable' ||
            object.value === triple.object.value),
      ));

  /** The variables that these patterns keep from being a venue or a venue's point. */
  const notVenues = (patterns: readonly Algebra.Pattern[]): Set<string> => {
    const others = new Set<string>();
    for (let before = -1; before !== others.size;) {
      before = others.size;
      for (const pattern of patterns) {
        const { subject, predicate, object } = pattern;
        if (fitsVenue(pattern) && !others.has(subject.value)) continue;
        if (subject.termType === 'Variable') others.add(subject.value);
        // Only one property leads from anything else to a venue.
        const leadsToVenue = predicate.termType === 'Variable' || predicate.equals(term('geo:sfContains'));
        if (object.termType === 'Variable' && !leadsToVenue) others.add(object.value);
      }
    }
    return others;
  };

  return operationsIn(query).some((operation) => {
    if (operation.type !== Algebra.Types.BGP)
      return operation.type === Algebra.Types.PATH || operation.type === Algebra.Types.DESCRIBE;
    const others = notVenues(operation.patterns);
    return operation.patterns.some((pattern) => fitsVenue(pattern) && !others.has(pattern.subject.value));
  });
}
