// Truth, equality and order of terms. Undefined is SPARQL's type error.

import type * as RDF from '@rdfjs/types';
import { PREFIXES } from '../../triples.js';
import { isPlainString, isString, termKey } from '../terms.js';
import { callComunica } from './comunica-functions.js';
import { compareNumbers, hasNumericType, numericOf, toDouble, type Numeric } from './numbers.js';

const BOOLEAN = `${PREFIXES.xsd}boolean`;
const BOOLEANS = new Map(Object.entries({ true: true, 1: true, false: false, 0: false }));
const MOMENTS = new Set(['dateTime', 'dateTimeStamp', 'date'].map((name) => PREFIXES.xsd + name));
const OTHER_TEMPORAL = new Set(
  ['time', 'duration', 'dayTimeDuration', 'yearMonthDuration'].map((name) => PREFIXES.xsd + name),
);

export function readBoolean(text: string): boolean | undefined {
  return BOOLEANS.get(text);
}

export function booleanOf(term: RDF.Term): boolean | undefined {
  return term.termType === 'Literal' && term.datatype.value === BOOLEAN ? readBoolean(term.value) : undefined;
}

/** The "effective boolean value". */
export function truthOf(term: RDF.Term | undefined): boolean | undefined {
  if (term?.termType !== 'Literal') return undefined;
  if (term.datatype.value === BOOLEAN) return readBoolean(term.value) ?? false;
  if (isString(term)) return term.value !== '';
  if (!hasNumericType(term)) return undefined;
  const number = numericOf(term);
  return number !== undefined && Boolean(toDouble(number));
}

/** By code point. JavaScript's own order is by UTF-16 unit, which puts an emoji before U+E000 to U+FFFF. */
export function compareText(a: string, b: string): number {
  if (a === b) return 0;
  let i = 0;
  while (a.charCodeAt(i) === b.charCodeAt(i)) i++;
  return (a.codePointAt(i) ?? -1) - (b.codePointAt(i) ?? -1);
}

interface Moment {
  /** Since 1970, taking a time without a zone as UTC. */
  readonly milliseconds: number;
  readonly hasZone: boolean;
  readonly isDate: boolean;
}

const MOMENT_FORM =
  /^(-?\d{4,})-(\d\d)-(\d\d)(?:T([01]\d|2[0-4]):([0-5]\d):([0-5]\d(?:\.\d+)?))?(Z|([+-]\d\d):(\d\d))?$/;

function momentOf(term: RDF.Term): Moment | undefined {
  if (term.termType !== 'Literal' || !MOMENTS.has(term.datatype.value)) return undefined;
  const match = MOMENT_FORM.exec(term.value);
  const isDate = term.datatype.value.endsWith('#date');
  if (!match || isDate !== (match[4] === undefined)) return undefined;
  const [, year, month, day, hour = 0, minute = 0, second = 0, zone, zoneHours = '0', zoneMinutes = 0] = match;
  const midnight = new Date(0);
  midnight.setUTCFullYear(Number(year), Number(month) - 1, Number(day));
  if (midnight.getUTCMonth() !== Number(month) - 1) return undefined;
  const offset = Number(zoneHours) * 60 + Number(zoneMinutes) * (zoneHours.startsWith('-') ? -1 : 1);
  const seconds = (Number(hour) * 60 + Number(minute) - offset) * 60 + Number(second);
  return { milliseconds: midnight.getTime() + seconds * 1000, hasZone: zone !== undefined, isDate };
}

const WIDEST_ZONE_MILLISECONDS = 14 * 3_600_000;

/** XML Schema leaves the order open where it depends on the zone that one of the two lacks. */
function compareMoments(a: Moment, b: Moment): number | undefined {
  const difference = a.milliseconds - b.milliseconds;
  const isOpen = a.hasZone !== b.hasZone && Math.abs(difference) <= WIDEST_ZONE_MILLISECONDS;
  return isOpen || a.isDate !== b.isDate ? undefined : difference;
}

const isOtherTemporal = (term: RDF.Term): boolean =>
  term.termType === 'Literal' && OTHER_TEMPORAL.has(term.datatype.value);

/** For `<` and its kin: negative, zero or positive, and NaN if one of them is NaN. */
export function compareValues(a: RDF.Term, b: RDF.Term): number | undefined {
  if (a.termType !== 'Literal' || b.termType !== 'Literal') return undefined;
  if (isString(a) && isString(b)) return a.language === b.language ? compareText(a.value, b.value) : undefined;
  return (
    compareAs(numericOf, compareNumbers, a, b) ??
    compareAs(booleanOf, (x, y) => Number(x) - Number(y), a, b) ??
    compareAs(momentOf, compareMoments, a, b) ??
    compareTimesOrDurations(a, b)
  );
}

function compareAs<Value>(
  read: (term: RDF.Term) => Value | undefined,
  compare: (a: Value, b: Value) => number | undefined,
  a: RDF.Term,
  b: RDF.Term,
): number | undefined {
  const first = read(a);
  const second = read(b);
  return first === undefined || second === undefined ? undefined : compare(first, second);
}

function compareTimesOrDurations(a: RDF.Term, b: RDF.Term): number | undefined {
  if (!isOtherTemporal(a) || !isOtherTemporal(b)) return undefined;
  if (truthOf(callComunica('=', [a, b]))) return 0;
  const isLess = truthOf(callComunica('<', [a, b]));
  if (isLess === undefined) return undefined;
  return isLess ? -1 : 1;
}

/** For `=`. Literals of two kinds differ, unless we cannot read one: it might then have the other's value. */
export function areEqual(a: RDF.Term, b: RDF.Term): boolean | undefined {
  if (a.termType !== 'Literal' || b.termType !== 'Literal' || a.language || b.language) return a.equals(b);
  const order = compareValues(a, b);
  if (order !== undefined) return order === 0;
  if (a.equals(b)) return true;
  if (isOtherTemporal(a) && isOtherTemporal(b)) return truthOf(callComunica('=', [a, b]));
  const [first, second] = [a, b].map(kindOf);
  return first && second && first !== second ? false : undefined;
}

function kindOf(term: RDF.Term): string | undefined {
  if (isPlainString(term)) return 'string';
  if (numericOf(term)) return 'number';
  if (booleanOf(term) !== undefined) return 'boolean';
  const moment = momentOf(term);
  if (moment) return moment.isDate ? 'date' : 'dateTime';
  return undefined;
}

const RANKS = { unbound: 0, blank: 1, iri: 2, number: 3, moment: 4, boolean: 5, span: 6, other: 7 };

/** A term, read once for all the comparisons of a sort. */
export interface SortKey {
  readonly term: RDF.Term | undefined;
  readonly rank: number;
  /** Its place within its rank, as far as a double can tell. */
  readonly position: number;
  readonly number?: Numeric;
}

export function sortKeyOf(term: RDF.Term | undefined): SortKey {
  if (!term) return { term, rank: RANKS.unbound, position: 0 };
  if (term.termType !== 'Literal')
    return { term, rank: term.termType === 'BlankNode' ? RANKS.blank : RANKS.iri, position: 0 };
  const number = numericOf(term);
  const position = number ? toDouble(number) : NaN;
  if (!Number.isNaN(position)) return { term, rank: RANKS.number, position, number };
  const moment = momentOf(term);
  if (moment) return { term, rank: RANKS.moment, position: moment.milliseconds };
  const truth = booleanOf(term);
  if (truth !== undefined) return { term, rank: RANKS.boolean, position: Number(truth) };
  return { term, rank: isOtherTemporal(term) ? RANKS.span : RANKS.other, position: 0 };
}

/** The order of ORDER BY, MIN and MAX. It agrees with `<`, and also orders the terms that `<` cannot. */
export function compareSortKeys(a: SortKey, b: SortKey): number {
  if (a.rank !== b.rank || !a.term || !b.term) return a.rank - b.rank;
  if (a.position !== b.position) return a.position - b.position;
  if (a.number && b.number) return compareNumbers(a.number, b.number);
  if (a.rank === RANKS.moment || a.rank === RANKS.boolean) return 0;
  const order = a.rank === RANKS.span ? compareTimesOrDurations(a.term, b.term) : undefined;
  if (order !== undefined) return order;
  if (a.term.value !== b.term.value) return compareText(a.term.value, b.term.value);
  return compareText(termKey(a.term), termKey(b.term));
}
