import { compareText } from '../../text.js';
import type { Point } from '../sphere.js';
import { distance, type Candidate, type NameSource, type Site } from './places.js';

/** A district that wants a name. */
export interface Applicant {
  readonly site: Site;
  readonly candidates: readonly Candidate[];
  /** Two districts with the same kind may not have the same place. */
  readonly kind: string;
}

export interface PlaceName {
  readonly place: string;
  readonly source: NameSource;
}

/** Below this, a name would mislead more than a bearing does. */
const MIN_SCORE = 0.3;
/** A second choice this good names a district by itself. */
const GOOD_SCORE = 1.2;
/** In metres: within this distance of a point, a direction from it means little. */
const CENTRAL = 400;
const BEARINGS = ['east', 'north-east', 'north', 'north-west', 'west', 'south-west', 'south', 'south-east'];

/**
 * Gives each district the best place that none of its kind has. The district that a place fits best chooses first. Where
 * a place is taken, it is narrowed down by a second place or by a direction, so no name is ever made up.
 */
export function choosePlaces(applicants: readonly Applicant[], regionCentre: Point): PlaceName[] {
  const ranked = applicants.map(({ candidates }) => bestFirst(candidates));
  const claim = (index: number): number =>
    (ranked[index][0]?.score ?? 0) * applicants[index].site.members.length ** 0.3;
  const order = [...applicants.keys()].sort((a, b) => claim(b) - claim(a) || a - b);

  const holders = new Map<string, Site>();
  const chosen = new Array<PlaceName>(applicants.length);
  for (const index of order) {
    const { site, kind } = applicants[index];
    const keyOf = (place: string): string => `${kind}\n${place.toLowerCase()}`;
    const holderOf = (place: string): Site | undefined => holders.get(keyOf(place));
    for (const choice of choicesFor(site, ranked[index], regionCentre, holderOf)) {
      if (holderOf(choice.place)) continue;
      holders.set(keyOf(choice.place), site);
      chosen[index] = choice;
      break;
    }
  }
  return chosen;
}

function bestFirst(candidates: readonly Candidate[]): Candidate[] {
  return candidates
    .filter(({ score }) => score >= MIN_SCORE)
    .sort((a, b) => b.score - a.score || compareText(a.name, b.name));
}

/** In order of preference, and without end. */
function* choicesFor(
  site: Site,
  candidates: readonly Candidate[],
  regionCentre: Point,
  holderOf: (place: string) => Site | undefined,
): Generator<PlaceName> {
  const best = candidates.at(0);
  let last: PlaceName;
  if (best) {
    const { name, source } = best;
    yield { place: name, source };
    const others = candidates.filter((other) => !repeats(name, other.name));
    // The user's own places stay in the name; any other gives way to a good second choice.
    for (const other of others) {
      const standsAlone = other.score >= GOOD_SCORE && (source !== 'places-file' || other.source === source);
      if (standsAlone) yield { place: other.name, source: other.source };
    }
    for (const other of others) yield { place: `${name}, ${other.name.replace(/^Near /, 'near ')}`, source };
    last = { place: `${name} (${bearing(holderOf(name)?.centre ?? regionCentre, site.centre)})`, source };
  } else {
    const metres = distance(regionCentre, site.centre);
    const direction = bearing(regionCentre, site.centre);
    last = {
      place: metres < CENTRAL ? 'Centre' : `${(metres / 1000).toFixed(1)} km ${direction} of the centre`,
      source: 'bearing',
    };
  }
  yield last;
  for (let number = 2; ; number++) yield { ...last, place: `${last.place} ${number}` };
}

function repeats(one: string, other: string): boolean {
  const [a, b] = [one.toLowerCase(), other.toLowerCase()];
  return a.includes(b) || b.includes(a);
}

function bearing([x1, y1]: Point, [x2, y2]: Point): string {
  const eighths = Math.round((4 * Math.atan2(y2 - y1, x2 - x1)) / Math.PI);
  return BEARINGS[(eighths + 8) % 8];
}
