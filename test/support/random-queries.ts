// Generates SPARQL queries that nest every kind of graph pattern.

import { seeded } from './cities.js';

export interface Dice {
  pick<Item>(items: readonly Item[]): Item;
  chance(share: number): boolean;
  between(least: number, most: number): number;
}

export function dice(seed: number): Dice {
  const random = seeded(seed);
  const between = (least: number, most: number) => least + Math.floor(random() * (most - least + 1));
  return { between, pick: (items) => items[between(0, items.length - 1)], chance: (share) => random() < share };
}

/** What the queries are about. */
export interface Vocabulary {
  /** Those that BIND, VALUES, SELECT and GROUP BY may take. */
  variables: string[];
  triples(): string;
  condition(): string;
  expression(): string;
  value(variable: string): string;
  graph(): string;
}

export class QueryMaker {
  private fresh = 0;

  constructor(
    private readonly dice: Dice,
    private readonly vocabulary: Vocabulary,
  ) {}

  /** Where it has a LIMIT, it is ordered by all that it selects, so that it has one right answer. */
  query(depth: number): string {
    const { pick, between } = this.dice;
    const body = this.group(depth);
    const [a, b] = this.twoVariablesOf(body);
    return pick([
      () => `SELECT * ${body}`,
      () => `SELECT * ${body}`,
      () => `SELECT DISTINCT ${a} ${body}`,
      () => `SELECT (COUNT(*) AS ?n) ${body}`,
      () => `SELECT ${a} (COUNT(${b}) AS ?n) ${body} GROUP BY ${a}`,
      () => `SELECT ${a} (COUNT(DISTINCT ${b}) AS ?n) (COUNT(*) AS ?all) ${body} GROUP BY ${a}`,
      () => `SELECT ${a} ${b} ${body} ORDER BY DESC(${a}) ${b} OFFSET ${between(0, 2)} LIMIT ${between(1, 5)}`,
    ])();
  }

  group(depth: number): string {
    const { between, chance } = this.dice;
    const parts = chance(0.85) ? [this.vocabulary.triples()] : [];
    for (let count = between(0, depth > 0 ? 3 : 1); count > 0; count--) parts.push(this.part(depth, parts.join(' ')));
    return `{ ${parts.join(' ')} }`;
  }

  private part(depth: number, before: string): string {
    const { pick, chance } = this.dice;
    const { triples, condition, expression, value, graph, variables } = this.vocabulary;
    const bind = () => {
      const unused = variables.filter((variable) => !before.includes(variable));
      const target = unused.length > 0 && chance(0.6) ? pick(unused) : `?fresh${this.fresh++}`;
      return `BIND(${expression()} AS ${target})`;
    };
    const values = () => {
      const variable = pick(variables);
      return `VALUES ${variable} { ${value(variable)} ${chance(0.3) ? 'UNDEF' : value(variable)} }`;
    };
    const filter = () => `FILTER(${condition()})`;
    const flat = [triples, filter, filter, bind, values];
    if (depth === 0) return pick(flat)();

    const inner = () => this.group(depth - 1);
    return pick([
      ...flat,
      inner,
      () => `OPTIONAL ${inner()}`,
      () => `OPTIONAL ${inner()}`,
      () => `MINUS ${inner()}`,
      () => `${inner()} UNION ${inner()}`,
      () => `GRAPH ${graph()} ${inner()}`,
      () => `FILTER ${pick(['', 'NOT'])} EXISTS { ${triples()} ${chance(0.4) ? filter() : ''} }`,
      () => `{ ${this.query(depth - 1).replace(/\?(n|all)\b/g, `?$1${this.fresh++}`)} }`,
    ])();
  }

  private twoVariablesOf(body: string): string[] {
    const used = this.vocabulary.variables.filter((variable) => body.includes(variable));
    const choices = used.length >= 2 ? used : this.vocabulary.variables;
    const first = this.dice.pick(choices);
    return [first, this.dice.pick(choices.filter((variable) => variable !== first))];
  }
}
