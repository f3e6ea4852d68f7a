import { irisOf, type VenueTable } from '../../types/venues.js';
import { contentId, Pieces } from '../content-id.js';

const TEXTS_PER_PIECE = 2048;

export function datasetId(facts: object, venues: VenueTable): string {
  const { ids, names, links } = venues;
  return contentId(
    { ...facts, taxonomy: venues.taxonomy },
    joined(ids.length, (venue) => ids[venue]),
    joined(ids.length, (venue) => names[venue]),
    joined(ids.length, (venue) => irisOf(links[venue], ids[venue])?.join()),
    venues.categories,
    comparable(venues.popularities),
    venues.longitudes,
    venues.latitudes,
    venues.focalLongitudes,
    venues.focalLatitudes,
  );
}

/** The texts with a NUL between them. None holds a NUL, and none is empty, so a missing one can be left empty. */
function joined(count: number, textAt: (index: number) => string | null | undefined): Pieces {
  const pieces: Buffer[] = [];
  for (let start = 0; start < count; start += TEXTS_PER_PIECE) {
    // An empty text in front makes the NUL between this piece and the one before.
    const texts = start === 0 ? [] : [''];
    for (let i = start; i < Math.min(count, start + TEXTS_PER_PIECE); i++) texts.push(textAt(i) ?? '');
    pieces.push(Buffer.from(texts.join('\0')));
  }
  return new Pieces(pieces);
}

/** NaN has many bit patterns, and machines differ in which they use. */
function comparable(values: Float64Array): Float64Array {
  const copy = values.slice();
  for (let i = 0; i < copy.length; i++) if (Number.isNaN(copy[i])) copy[i] = -Infinity;
  return copy;
}
