// The functions that take values. Comunica's library has them all. Those that are defined here are the ones where it
// departs from the standard: it computes with doubles, compares strings by locale, and has ASCII regular expressions.

import type * as RDF from '@rdfjs/types';
import { PREFIXES } from '../../triples.js';
import { booleanTerm, isPlainString, isString, stringTerm, terms } from '../terms.js';
import { areEqual, booleanOf, compareValues, readBoolean, truthOf } from './compare.js';
import { callComunica, comunicaHas } from './comunica-functions.js';
import {
  calculate,
  convert,
  integer,
  NUMERIC_TYPES,
  numericOf,
  numericTerm,
  readNumber,
  UNARY_FUNCTIONS,
  type ArithmeticOperator,
  type Numeric,
  type NumericType,
} from './numbers.js';
import { regexOf, replaceAll } from './regex.js';

/** Undefined is SPARQL's type error. */
export type TermFunction = (args: readonly RDF.Term[]) => RDF.Term | undefined;

export const maybeBoolean = (value: boolean | undefined): RDF.Term | undefined =>
  value === undefined ? undefined : booleanTerm(value);
export const negation = (value: boolean | undefined): boolean | undefined => (value === undefined ? value : !value);
const maybeNumber = (number: Numeric | undefined): RDF.Term | undefined => number && numericTerm(number);
const languageOf = (term: RDF.Term): string => (term.termType === 'Literal' ? term.language : '');

function comparison(holds: (order: number) => boolean): TermFunction {
  return ([a, b]) => {
    const order = compareValues(a, b);
    return order === undefined ? undefined : booleanTerm(holds(order));
  };
}

/** Dates and durations are left to Comunica. */
function arithmetic(operator: ArithmeticOperator): TermFunction {
  return (args) => {
    const [a, b] = args.map(numericOf);
    if (a && b) return maybeNumber(calculate(operator, a, b));
    return a || b ? undefined : callComunica(operator, args);
  };
}

function castToNumber(type: NumericType): TermFunction {
  return ([value]) => {
    if (isPlainString(value)) return maybeNumber(readNumber(type, value.value.trim()));
    const truth = booleanOf(value);
    const number = truth === undefined ? numericOf(value) : integer(Number(truth));
    return number && maybeNumber(convert(number, type));
  };
}

const castToBoolean: TermFunction = ([value]) => {
  if (isPlainString(value)) return maybeBoolean(readBoolean(value.value.trim()));
  return maybeBoolean(numericOf(value) ? truthOf(value) : booleanOf(value));
};

const str: TermFunction = ([value]) => (value.termType === 'BlankNode' ? undefined : stringTerm(value.value));

const castToString: TermFunction = ([value]) => {
  const canonical = maybeNumber(numericOf(value)) ?? maybeBoolean(booleanOf(value));
  return str([canonical ?? value]);
};

/** The result keeps a language that all parts share. */
const concat: TermFunction = (parts) => {
  if (!parts.every(isString)) return undefined;
  const languages = new Set(parts.map(languageOf));
  const text = parts.map(({ value }) => value).join('');
  return terms.literal(text, (languages.size === 1 && languageOf(parts[0])) || undefined);
};

const regex: TermFunction = ([text, pattern, flags = stringTerm('')]) => {
  if (!isString(text) || !isPlainString(pattern) || !isPlainString(flags)) return undefined;
  const expression = regexOf(pattern.value, flags.value);
  return expression && booleanTerm(text.value.search(expression) >= 0);
};

const replace: TermFunction = ([text, pattern, replacement, flags = stringTerm('')]) => {
  if (!isString(text) || ![pattern, replacement, flags].every(isPlainString)) return undefined;
  const expression = regexOf(pattern.value, flags.value);
  if (!expression) return undefined;
  const template = flags.value.includes('q') ? replacement.value.replace(/[\\$]/g, '\\$&') : replacement.value;
  const replaced = replaceAll(text.value, expression, template);
  return replaced === undefined ? undefined : terms.literal(replaced, languageOf(text) || undefined);
};

/** Comunica would give 13 seconds as 13.0. */
const seconds: TermFunction = (args) => {
  const value = callComunica('seconds', args);
  return value && maybeNumber(numericOf(value));
};

const OWN_FUNCTIONS = new Map<string, TermFunction>(
  Object.entries<TermFunction>({
    '!': ([value]) => maybeBoolean(negation(truthOf(value))),
    '=': ([a, b]) => maybeBoolean(areEqual(a, b)),
    '!=': ([a, b]) => maybeBoolean(negation(areEqual(a, b))),
    '<': comparison((order) => order < 0),
    '<=': comparison((order) => order <= 0),
    '>': comparison((order) => order > 0),
    '>=': comparison((order) => order >= 0),
    '+': arithmetic('+'),
    '-': arithmetic('-'),
    '*': arithmetic('*'),
    '/': arithmetic('/'),
    sameterm: ([a, b]) => booleanTerm(a.equals(b)),
    isnumeric: ([value]) => booleanTerm(numericOf(value) !== undefined),
    str,
    concat,
    regex,
    replace,
    seconds,
    [`${PREFIXES.xsd}boolean`]: castToBoolean,
    [`${PREFIXES.xsd}string`]: castToString,
  }),
);
for (const type of NUMERIC_TYPES) OWN_FUNCTIONS.set(PREFIXES.xsd + type, castToNumber(type));
for (const [name, compute] of Object.entries(UNARY_FUNCTIONS)) {
  OWN_FUNCTIONS.set(name, ([value]) => {
    const number = numericOf(value);
    return number && numericTerm(compute(number));
  });
}

/** By its operator, its name in lowercase, or its IRI. */
export function standardFunction(name: string): TermFunction | undefined {
  return OWN_FUNCTIONS.get(name) ?? (comunicaHas(name) ? (args) => callComunica(name, args) : undefined);
}
