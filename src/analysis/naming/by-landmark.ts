import KDBush from 'kdbush';
import { compareText } from '../../text.js';
import type { Point } from '../sphere.js';
import { distance, type Candidate, type Namer, type Site } from './places.js';

/** A venue that people find their way by. */
export interface Landmark {
  readonly venue: number;
  readonly name: string;
  readonly point: Point;
  /** From 0 to 1: a railway station has about 1, and a bus stop 0.5. */
  readonly weight: number;
  /** In metres, where it is known to be large; else 0. */
  readonly radius: number;
  /** Whether its name is also that of its surroundings, as a square's or a station's is. */
  readonly isPlace: boolean;
}

/** In metres: how far from a district a landmark may be, and still say where it is. */
const NEAR = 400;
const MAX_CANDIDATES = 5;
const MENTION_BONUS = 0.1;
const MAX_MENTIONS = 4;
/** With this share of a district's venues in its grounds, a large landmark is the district. */
const MIN_SHARE_IN_GROUNDS = 0.5;

/** After the landmarks in and near a district: the weightier and the more central, the better. */
export function landmarkNamer(landmarks: readonly Landmark[], names: readonly (string | null)[]): Namer {
  const index = new KDBush(landmarks.length);
  for (const { point } of landmarks) index.add(...point);
  index.finish();
  return (site) => {
    const members = new Set(site.members);
    const all = index
      .within(site.centre[0], site.centre[1], 1.5 * site.radius + NEAR)
      .map((at) => candidateOf(landmarks[at], site, members.has(landmarks[at].venue)));
    const top = all.reduce((most, { score }) => Math.max(most, score), 0);
    const best = all
      .filter(({ score }) => score >= top / 2)
      .sort((a, b) => b.score - a.score || compareText(a.name, b.name))
      .slice(0, MAX_CANDIDATES);
    const namesHere = site.everyone.map((venue) => names[venue] ?? '').join('\n');
    // A place that the venues around it name themselves after is what people there go by.
    return best.map((candidate) => {
      const mentions = countMentions(namesHere, candidate.name);
      return { ...candidate, score: candidate.score * (1 + MENTION_BONUS * mentions) };
    });
  };
}

/** How many different lines hold the name, up to the most that count. One search is quicker than one for each line. */
function countMentions(lines: string, name: string): number {
  const found = new Set<string>();
  let at = lines.indexOf(name);
  while (at >= 0 && found.size < MAX_MENTIONS) {
    const end = lines.indexOf('\n', at);
    found.add(lines.slice(lines.lastIndexOf('\n', at) + 1, end < 0 ? undefined : end));
    at = end < 0 ? -1 : lines.indexOf(name, end + 1);
  }
  return found.size;
}

function candidateOf({ name, point, weight, radius, isPlace }: Landmark, site: Site, isMember: boolean): Candidate {
  if (radius > 0) {
    let inGrounds = 0;
    for (const voter of site.voters) if (distance(voter, point) <= 1.2 * radius) inGrounds++;
    const share = inGrounds / site.voters.length;
    if (share >= MIN_SHARE_IN_GROUNDS) return { name, source: 'landmark', score: 2.6 + share * weight };
  }
  // 1 at the centre, and a half at the rim.
  const closeness = 1 / (1 + (distance(point, site.centre) / (1.2 * site.radius + 150)) ** 2);
  const score = 2 * weight * closeness * (isMember ? 1.15 : 1) * (isPlace ? 1 : 0.75);
  return { name: isPlace || isMember ? name : `Near ${name}`, source: 'landmark', score };
}

/** An abbreviation that begins or ends this share of the stations' names is a sign for their kind, such as `U` or `Bhf`. */
const MIN_SIGN_SHARE = 0.02;
const MIN_SIGN_COUNT = 5;
const MAX_SIGN_LENGTH = 4;

/** Takes off the names of stops what only says that they are stops, or which platform: `S+U Wedding Bhf (Berlin) [U6]`. */
export function placesOfStops(names: readonly string[]): string[] {
  const wordsOf = names.map((name) => name.replace(/\s*[([].*$/s, '').split(/\s+/));
  const counts = new Map<string, number>();
  for (const words of wordsOf.filter(({ length }) => length > 1)) {
    for (const word of [`^${words[0]}`, `${words.at(-1)}$`]) counts.set(word, (counts.get(word) ?? 0) + 1);
  }
  const isSign = (word: string, key: string): boolean =>
    word.length <= MAX_SIGN_LENGTH &&
    // Short words are as often part of the name: `Am Park`, `San Siro`, `Lange Weg`, `Main St`.
    /^[\p{Lu}+/-]+$|^Bhf\.?$/u.test(word) &&
    (counts.get(key) ?? 0) >= Math.max(MIN_SIGN_COUNT, MIN_SIGN_SHARE * names.length * Number(word.length === 2));
  return wordsOf.map((words, i) => {
    const from = words.length > 1 && isSign(words[0], `^${words[0]}`) ? 1 : 0;
    const last = words[words.length - 1];
    const to = words.length - from > 1 && isSign(last, `${last}$`) ? -1 : undefined;
    return words.slice(from, to).join(' ') || names[i];
  });
}
