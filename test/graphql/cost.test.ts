import fc from 'fast-check';
import { getNamedType, isInterfaceType, isLeafType, isRequiredArgument, type GraphQLField } from 'graphql';
import { pino } from 'pino';
import { beforeAll, expect, test } from 'vitest';
import { readSettings } from '../../src/app/settings/settings.js';
import { createGraphqlEndpoint } from '../../src/graphql/endpoint.js';
import { schema } from '../../src/graphql/schema.js';
import { Iris } from '../../src/rdf/iris.js';
import { town } from '../support/cities.js';
import { useAnyDatabase } from '../support/databases.js';
import { useSite } from '../support/site.js';

const env = useAnyDatabase();
const site = useSite(env, { worker: false });
const settings = { ...readSettings({}), maxAliases: 1000 };
const POINT = '{ longitude: 9.05, latitude: 45.05 }';
let endpoint, values;

beforeAll(async () => {
  // More categories, children and clusters than a list is guessed to hold.
  const venues = town({ side: 5, background: 600 }).map((venue, i) => ({
    ...venue,
    category: i % 3 ? venue.category : `Kind ${i % 39}`,
    subcategory: `Sort ${i % 14}`,
  }));
  const before = (await site.store('town', venues, { level: 2 })).summary.id;
  const now = (await site.store('town', venues, { method: 'geosubclu', grid: 30 })).summary.id;
  endpoint = createGraphqlEndpoint(
    { database: site.database, settings, iris: new Iris(site.url), jobs: undefined },
    pino({ level: 'warn' }),
  );
  const sizes = ['0', '1', '3', 'null'];
  values = {
    first: sizes,
    top: sizes,
    level: ['1', '2'],
    kind: [],
    radius: ['2000'],
    from: [`"${before}"`],
    to: [`"${now}"`],
    slug: ['"town"'],
    region: ['"town"'],
    text: ['"venue"'],
    point: [POINT],
    points: [POINT, `[${POINT}, ${POINT}, ${POINT}]`],
    filter: [`{ near: { point: ${POINT}, radius: 3000 } }`],
    'regions filter': [`{ contains: ${POINT} }`, '{ name: "town" }'],
    'summary id': [`"${now}"`],
    'cluster id': [`"${now}-1"`],
    'node id': [`"Summary:${now}"`, '"Region:town"', `"Cluster:${now}-1"`],
    ids: [`["Summary:${now}", "Summary:${before}"]`],
  };
});

async function run(query: string, maxCost: number, variables?: object) {
  settings.maxCost = maxCost;
  const call = { hasToken: false, uploads: new Map(), revision: async () => 'unchanging' };
  const request = {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body: JSON.stringify({ query, variables }),
  };
  return (await endpoint.fetch('http://test/graphql', request, { call })).json();
}

function objectsIn(value: unknown): number {
  if (typeof value !== 'object' || value === null) return 0;
  return Object.values(value).reduce((sum: number, inner) => sum + objectsIn(inner), Array.isArray(value) ? 0 : 1);
}

/** Walks the schema itself, so that a new field is tried without being named here. `pick` chooses one of some options. */
function generateQuery(pick: <T>(options: readonly T[]) => T): string {
  const fragments: string[] = [];
  let aliases = 0;
  const valuesOf = (field, arg): string[] => values[`${field.name} ${arg.name}`] ?? values[arg.name] ?? [];

  function call(field): string {
    const args = field.args.flatMap((arg) => {
      const options = valuesOf(field, arg).filter((value) => value !== 'null' || !String(arg.type).endsWith('!'));
      return options.length > 0 && (isRequiredArgument(arg) || pick([true, true, false]))
        ? [`${arg.name}: ${pick(options)}`]
        : [];
    });
    return `a${aliases++}: ${field.name}${args.length > 0 ? `(${args.join(', ')})` : ''}`;
  }

  function selections(type, depth: number): string {
    if (isInterfaceType(type))
      return `{ ${['Summary', 'Region', 'Cluster'].map((name) => `... on ${name} ${selections(schema.getType(name), depth)}`).join(' ')} }`;
    const fields = Object.values<GraphQLField<unknown, unknown>>(type.getFields()).filter(
      (field) =>
        !isLeafType(getNamedType(field.type)) &&
        field.args.every((arg) => !isRequiredArgument(arg) || valuesOf(field, arg).length > 0),
    );
    if (depth === 0 || fields.length === 0) return '{ __typename }';
    const chosen = Array.from({ length: pick([1, 1, 2]) }, () => pick(fields));
    const text = `{ ${chosen.map((field) => `${call(field)} ${selections(getNamedType(field.type), depth - 1)}`).join(' ')} }`;
    if (pick([true, true, true, false])) return text;
    const name = `F${fragments.length}`;
    fragments.push(`fragment ${name} on ${type.name} ${text}`);
    return `{ ...${name} ${pick(['', `...${name}`])} }`;
  }

  return `${selections(schema.getQueryType(), pick([2, 3, 4, 5]))} ${fragments.join(' ')}`;
}

test('no query returns more objects than its cost: with a limit of one fewer, it is refused', async () => {
  const outcomes = { answered: 0, stoppedOnTheWay: 0 };
  const property = fc.asyncProperty(fc.infiniteStream(fc.noBias(fc.nat())), async (numbers) => {
    const query = generateQuery((options) => options[numbers.next().value % options.length]);
    const { data, errors } = await run(query, 20_000);
    if (errors?.[0].extensions.code === 'UNAUTHENTICATED') return;
    if (!data) return void expect(errors[0].extensions.code, query).toMatch(/LIMIT_EXCEEDED|BAD_INPUT/);
    const objects = objectsIn(data) - 1;
    if (objects === 0) return;
    const refusal = await run(query, objects - 1);
    expect(refusal, query).toEqual({
      errors: [{ message: expect.any(String), extensions: { code: 'LIMIT_EXCEEDED', limit: 'cost' } }],
    });
    outcomes.answered++;
    if (refusal.errors[0].message.includes('or more')) outcomes.stoppedOnTheWay++;
  });
  await fc.assert(property, { seed: 1, numRuns: 150, endOnFailure: true });
  expect(outcomes.answered).toBeGreaterThan(70);
  expect(outcomes.stoppedOnTheWay).toBeGreaterThan(0);
});

test('a Pareto selection costs what it holds, whatever `top` says', async () => {
  const query =
    '{ region(slug: "town") { summary { selection(top: 0) { cluster { summary { venues(first: 1000) { nodes { id } } } } } } } }';
  const { data } = await run(query, 100_000);
  const kept = data.region.summary.selection.length;
  // The region, the summary, the selection's own 1,000, and for each cluster four objects and a page.
  const cost = 2 + 1000 + kept * 1004;
  expect((await run(query, cost)).data).toEqual(data);
  expect((await run(query, cost - 1)).errors[0].message).toBe(
    `The query costs ${cost} or more, since \`selection\` has ${kept} items; the limit is ${cost - 1}. Ask for less of each.`,
  );
});

/** Enough for a query to be compiled, and to run in that form. */
async function runOften(query: string, maxCost: number, variables?: object) {
  const answers = [];
  for (let i = 0; i < 4; i++) answers.push(await run(query, maxCost, variables));
  return answers;
}

test('a query that comes again is compiled, and keeps its answer and its cost', async () => {
  const property = fc.asyncProperty(fc.infiniteStream(fc.noBias(fc.nat())), async (numbers) => {
    const query = generateQuery((options) => options[numbers.next().value % options.length]);
    const answers = await runOften(query, 3000);
    expect(answers.at(-1), query).toEqual(answers[0]);
    const objects = objectsIn(answers[0].data) - 1;
    if (objects > 0) expect((await run(query, objects - 1)).errors[0].extensions.limit, query).toBe('cost');
  });
  await fc.assert(property, { seed: 2, numRuns: 30, endOnFailure: true });
});

test.each([
  [{ filter: { categories: 'Food', near: { point: { longitude: 9, latitude: 45 } } }, order: { field: 'POPULARITY' } }],
  [{ filter: { categories: ['food', 'sort-1'], match: 'ALL', shape: 'OUTLINE' }, skip: true, first: null }],
  [{ filter: { intersects: { type: 'Feature', geometry: { type: 'Point', coordinates: [9, 45, 1] } } } }],
  [{ filter: { intersects: { type: 'Blob' } } }],
  [{ filter: { region: 'twon' } }],
  [{ first: -1 }],
  [{}],
])('compiled, it treats the variables %j as before', async (variables) => {
  const query = `query ($filter: Filter, $order: VenueOrder, $first: Int = 2, $skip: Boolean! = false, $radius: Float) {
    venues(filter: $filter, orderBy: $order, first: $first) { totalCount nodes { id name @skip(if: $skip) } }
    cells(filter: { near: { geometry: { type: "Point", coordinates: [9, 45] }, radius: $radius }, name: null }) { totalCount }
    profile(filter: { categories: ["'); \\" \${x}", "food"] }) { mix { count } } } # ${JSON.stringify(variables)}`;
  const answers = await runOften(query, 3000, variables);
  expect(answers.at(-1)).toEqual(answers[0]);
});
