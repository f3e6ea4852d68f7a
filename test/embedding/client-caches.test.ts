import { execFileSync } from 'node:child_process';
import { copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { ApolloClient, gql, HttpLink, InMemoryCache } from '@apollo/client';
import { beforeAll, describe, expect, test, vi } from 'vitest';
import { apolloCacheConfig, Client, relayDataId } from '../../src/client/index.js';
import { schema } from '../../src/graphql/schema.js';
import { town } from '../support/cities.js';
import { useAnyDatabase } from '../support/databases.js';
import { scratchFolder } from '../support/scratch.js';
import { useSite } from '../support/site.js';

const site = useSite(useAnyDatabase(), { worker: false });
beforeAll(async () => {
  // The two towns have the same ids.
  for (const [name, west] of [
    ['east', 20],
    ['west', 9],
  ] as const)
    await site.store(
      name,
      town({ west, side: 1, background: 200 }).map((venue) => ({ ...venue, name: `${name} ${venue.id}` })),
    );
});

describe('Apollo Client', () => {
  /** Runs the queries in turn. Gives what the server answers to each, and what the cache then holds for each. */
  async function cacheAfter(config, queries: string[]) {
    const client = new ApolloClient({
      link: new HttpLink({ uri: `${site.url}/graphql` }),
      cache: new InMemoryCache(config),
    });
    for (const query of queries) await client.query({ query: gql(query) });
    const cached = queries.map((query) => client.readQuery({ query: gql(query) }));
    return { client, cached, truth: await Promise.all(queries.map((query) => site.query(query))) };
  }
  const ofTowns = (list, fields) =>
    ['east', 'west'].map((town) => `{ ${list}(first: 5, filter: { region: "${town}" }) { nodes { ${fields} } } }`);
  const fromPoints = (list, fields) =>
    [9.01, 9.09].map((longitude) => {
      const point = `{ longitude: ${longitude}, latitude: 45.05 }`;
      return `{ ${list}(first: 300, filter: { region: "west", near: { point: ${point} } }) { ${fields.replace('POINT', point)} } }`;
    });

  test.each([
    ['venues of two towns', ofTowns('venues', 'id name')],
    [
      'venues with their IRI',
      ofTowns('venues', 'id iri name').concat(fromPoints('venues', 'nodes { id iri distance }')),
    ],
    ['cells of two towns', ofTowns('cells', 'id shape')],
    ['distances of venues', fromPoints('venues', 'nodes { nodeId id distance }')],
    ['distances of clusters, under another name', fromPoints('clusters', 'nodes { id metres: distance }')],
  ])('keeps apart %s, which the default cache mixes up', async (_, queries) => {
    const [plain, configured] = [await cacheAfter({}, queries), await cacheAfter(apolloCacheConfig, queries)];
    expect(plain.cached).not.toMatchObject(plain.truth);
    expect(configured.cached).toMatchObject(configured.truth);
  });

  test('stores a venue once, with a distance for each edge and each point', async () => {
    const { client, cached, truth } = await cacheAfter(
      apolloCacheConfig,
      fromPoints('venues', 'edges { distance node { nodeId distanceTo(point: POINT) } }'),
    );
    expect(cached).toMatchObject(truth);
    expect(Object.keys(client.extract()).filter((key) => key.startsWith('Venue:'))).toHaveLength(240);
  });

  test('a thing has one key, whichever of its identifying fields a query selects', async () => {
    const select = (region, summary, cluster, venue) =>
      `{ region(slug: "west") { ${region} summary { ${summary} } clusters(first: 1) { nodes { ${cluster} } } venues(first: 1) { nodes { ${venue} } } } }`;
    const keysAfter = async (query) => Object.keys((await cacheAfter(apolloCacheConfig, [query])).client.extract());
    expect(await keysAfter(select('slug', 'id', 'iri', 'iri'))).toEqual(
      await keysAfter(select('nodeId', 'nodeId', 'nodeId', 'nodeId')),
    );
  });

  test('knows every type of Node', () => {
    expect(apolloCacheConfig.possibleTypes.Node).toEqual(
      schema
        .getPossibleTypes(schema.getType('Node'))
        .map(({ name }) => name)
        .sort(),
    );
  });
});

// Null where Relay ships no compiler for the platform.
const relayCompiler = createRequire(import.meta.url)('relay-compiler');

test.skipIf(!relayCompiler)(
  "Relay's compiler makes a refetch query of a fragment, and the server answers it",
  async () => {
    const folder = scratchFolder();
    copyFileSync('schema.graphql', join(folder, 'schema.graphql'));
    const config = {
      src: '.',
      schema: 'schema.graphql',
      language: 'javascript',
      eagerEsModules: false,
      schemaConfig: { nodeInterfaceIdField: 'nodeId' },
    };
    writeFileSync(join(folder, 'relay.config.json'), JSON.stringify(config));
    writeFileSync(
      join(folder, 'District.js'),
      `graphql\`fragment District_cluster on Cluster @refetchable(queryName: "DistrictQuery")
      @argumentDefinitions(count: { type: "Int", defaultValue: 2 }, cursor: { type: "String" }) {
      name venues(first: $count, after: $cursor) @connection(key: "District_venues") { edges { node { id name } } } }\`;`,
    );
    execFileSync(relayCompiler, ['--noWatchman'], { cwd: folder, stdio: 'pipe' });
    const [, text] = /"text": (".*")/.exec(
      readFileSync(join(folder, '__generated__/DistrictQuery.graphql.js'), 'utf8'),
    )!;

    const [cluster] = (await site.query('{ clusters(first: 1) { nodes { nodeId name } } }')).clusters.nodes;
    const { node } = await site.query(JSON.parse(text), { nodeId: cluster.nodeId });
    expect(node).toMatchObject({ ...cluster, venues: { edges: [{}, {}], pageInfo: { hasNextPage: true } } });
    expect(relayDataId(node.venues.edges[0].node)).toMatch(/^Venue:/);
  },
);

describe('our own client', () => {
  test('takes arguments as values, beside the form that is text', async () => {
    const point = { longitude: 9.05, latitude: 45.05 };
    const { venues, region } = await new Client({ endpoint: site.url }).query(
      {
        venues: {
          $: {
            first: 1,
            filter: { region: 'west', name: '"v12" \\', near: { point }, match: 'ALL' },
            orderBy: { field: 'DISTANCE' },
            after: undefined,
          },
          nodes: { name: true, distance: true, distanceTo: { $: { point } } },
        },
        region: { $: 'slug: $slug', venues: { $: { first: 2 }, nodes: { id: true } } },
      },
      { slug: ['String!', 'east'] },
    );
    expect(venues.nodes).toEqual([
      { name: expect.stringMatching(/^west v12/), distance: expect.any(Number), distanceTo: venues.nodes[0].distance },
    ]);
    expect(region.venues.nodes).toHaveLength(2);
  });

  test('chooses the fields of a node by its type', async () => {
    const fields = {
      $: { id: 'Region:east' },
      __typename: true,
      '... on Region': { venues: { $: { first: 1 }, totalCount: true } },
    } as const;
    expect(await new Client({ endpoint: site.url }).query({ node: fields })).toEqual({
      node: { __typename: 'Region', venues: { totalCount: 240 } },
    });
  });

  test('names an argument that a field does not have, and passes warnings on', async () => {
    const onWarning = vi.fn();
    const client = new Client({ endpoint: site.url, onWarning });
    await expect(client.query({ region: { $: { slug: 'east', slag: 1 }, name: true } })).rejects.toThrow(
      'Query.region has no argument "slag". It takes: slug.',
    );
    await client.query({ region: { $: { slug: 'esat' }, name: true } });
    expect(onWarning.mock.calls).toMatchObject([
      [{ message: 'There is no region "esat". Did you mean "east" or "west"?' }],
    ]);
  });
});
