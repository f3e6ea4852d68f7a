import Flatbush from 'flatbush';
import type { Plane } from '../plane.js';
import type { Point } from '../sphere.js';
import { tallyVotes, type Candidate, type NamedPlace, type Namer, type NameSource } from './places.js';

/** In metres: a venue this near to the middle of a street is on it. */
const FRONTAGE = 45;
/** With this share of its venues on one street, a district lies along it. With `MIN_SHARE`, the street runs through it. */
const ALONG = 0.5;
const ALONG_CENTRE = 0.3;
const MIN_SHARE = 0.2;
/** Fewer venues with an address say nothing about the others. */
const MIN_ADDRESSES = 3;

/** Five venues lie on one street by chance more easily than fifty, so a few voters are added who abstain. */
const trustIn = (voters: number): number => voters / (voters + 3);

function streetCandidate(name: string, share: number, source: NameSource, isCentre: boolean): Candidate {
  return { name, source, score: share >= (isCentre ? ALONG_CENTRE : ALONG) ? 3 + share : 3.5 * share };
}

/** After the streets that a district's venues lie on. One at a corner votes for both. */
export function streetNamer(streets: readonly NamedPlace[], plane: Plane): Namer {
  if (streets.length === 0) return () => [];
  const { index, ends, streetOf } = segmentsOf(streets, plane);
  const vote = (point: Point): string[] => {
    const names: string[] = [];
    for (const segment of index.search(point[0], point[1], point[0], point[1])) {
      const { name } = streets[streetOf[segment]];
      if (!names.includes(name) && distanceToSegment(point, ends, 4 * segment) <= FRONTAGE) names.push(name);
    }
    return names;
  };
  return ({ voters, members, isCentre }) =>
    tallyVotes(voters.map(vote))
      .filter(([, share]) => share >= MIN_SHARE)
      .map(([name, share]) => streetCandidate(name, share * trustIn(members.length), 'osm-street', isCentre));
}

/** The straight pieces of all streets. A city has hundreds of thousands, so they are no objects. */
interface Segments {
  /** Of the boxes that hold their frontage. */
  readonly index: Flatbush;
  /** Four numbers for each: x and y of its start, and of its end. */
  readonly ends: Float64Array;
  readonly streetOf: Int32Array;
}

function segmentsOf(streets: readonly NamedPlace[], plane: Plane): Segments {
  // A street of which only the middle is known is one segment without length.
  const countIn = (line: readonly Point[]): number => (line.length === 1 ? 1 : line.length - 1);
  let count = 0;
  for (const { shape } of streets) for (const line of shape) count += countIn(line);
  const [index, ends, streetOf] = [new Flatbush(count), new Float64Array(4 * count), new Int32Array(count)];
  const add = (street: number, from: Point, to: Point): void => {
    const x1 = plane.east(from[0]);
    const y1 = plane.north(from[1]);
    const x2 = plane.east(to[0]);
    const y2 = plane.north(to[1]);
    const segment = index.add(
      Math.min(x1, x2) - FRONTAGE,
      Math.min(y1, y2) - FRONTAGE,
      Math.max(x1, x2) + FRONTAGE,
      Math.max(y1, y2) + FRONTAGE,
    );
    ends[4 * segment] = x1;
    ends[4 * segment + 1] = y1;
    ends[4 * segment + 2] = x2;
    ends[4 * segment + 3] = y2;
    streetOf[segment] = street;
  };
  streets.forEach(({ shape }, street) => {
    for (const line of shape) for (let i = 0; i < countIn(line); i++) add(street, line[i], line[i + 1] ?? line[i]);
  });
  index.finish();
  return { index, ends, streetOf };
}

function distanceToSegment(point: Point, ends: Float64Array, at: number): number {
  const x = point[0] - ends[at];
  const y = point[1] - ends[at + 1];
  const dx = ends[at + 2] - ends[at];
  const dy = ends[at + 3] - ends[at + 1];
  const along = Math.max(0, Math.min(1, (x * dx + y * dy) / (dx * dx + dy * dy || 1)));
  return Math.sqrt((x - along * dx) ** 2 + (y - along * dy) ** 2);
}

/** After the street or the neighbourhood that the venues in a district's cells give as theirs. */
export function addressNamer(places: readonly NamedPlace[], kind: 'address-street' | 'address-area'): Namer {
  if (places.length === 0) return () => [];
  const names = places.map(({ name }) => [name]);
  const lastVenue = places.reduce((last, { venues }) => venues.reduce((a, b) => Math.max(a, b), last), -1);
  const placeOfVenue = new Int32Array(lastVenue + 1).fill(-1);
  for (const [place, { venues }] of places.entries()) for (const venue of venues) placeOfVenue[venue] = place;
  return ({ everyone, isCentre }) => {
    const voters = everyone.filter((venue) => venue <= lastVenue && placeOfVenue[venue] >= 0);
    const votes = voters.map((venue) => names[placeOfVenue[venue]]);
    const trust = trustIn(votes.length);
    return tallyVotes(votes)
      .filter(([, share]) => share >= MIN_SHARE && share * votes.length >= MIN_ADDRESSES)
      .map(([name, share]) =>
        kind === 'address-street'
          ? streetCandidate(name, share * trust, 'address', isCentre)
          : { name, source: 'address', score: 2.8 * Math.sqrt(share * trust) },
      );
  };
}

/** A house number before the street or after it: `12`, `12a`, `12-14`, `12/3`, `12 B`, `Nº 12`, `#12`. */
const HOUSE_NUMBER = String.raw`(?:(?:n[oº°]\.?|#)\s*)?\d+\s?\p{L}?(?:\s?[-–/]\s?\d+\p{L}?)*(?:\s(?:bis|ter))?`;
const TRAILING = new RegExp(String.raw`\s+${HOUSE_NUMBER}$`, 'iu');
const LEADING = new RegExp(String.raw`^#?\d+\p{L}?(?:\s?[-–/]\s?\d+\p{L}?)*(?:\s(?:bis|ter))?\s+(?=\S)`, 'iu');
const ONLY_NUMBER = new RegExp(`^${HOUSE_NUMBER}$`, 'iu');

/**
 * The street of each address. A number may be part of a street's name, as in `18 de Julio` or `Calle 50`. So a number is
 * taken off only where the rest occurs with another number too, or without one.
 */
export function streetsOf(addresses: readonly (string | null)[]): (string | null)[] {
  const firstParts = new Map(Array.from(new Set(addresses), (address) => [address, firstPartOf(address)]));
  const distinct = new Set([...firstParts.values()].filter((part) => part !== null));
  const stems = (part: string): string[] => [part.replace(TRAILING, ''), part.replace(LEADING, '')];
  const uses = new Map<string, number>();
  for (const part of distinct) {
    for (const stem of new Set([part, ...stems(part)])) uses.set(stem, (uses.get(stem) ?? 0) + 1);
  }
  const streetOf = new Map<string, string>();
  for (const part of distinct) {
    // What other addresses add a number to is a street already.
    const isStreet = (uses.get(part) ?? 0) > 1;
    const stem = isStreet ? undefined : stems(part).find((each) => each !== part && (uses.get(each) ?? 0) > 1);
    streetOf.set(part, stem ?? part);
  }
  return addresses.map((address) => {
    const part = firstParts.get(address);
    return part ? (streetOf.get(part) ?? part) : null;
  });
}

function firstPartOf(address: string | null): string | null {
  const parts = address?.split(/[,;\n]/).map((part) => part.trim());
  return parts?.find((part) => part !== '' && !ONLY_NUMBER.test(part)) ?? null;
}
