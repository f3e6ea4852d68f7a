import type { FieldRef, InputObjectRef, ObjectFieldBuilder, ObjectRef } from '@pothos/core';
import { CLUSTER_METRICS, METRIC_NAMES } from '../analysis/cluster-metrics.js';
import type { Filter } from '../db/listing/filter.js';
import type { Listing } from '../db/listing/listings.js';
import { countRows, readPages, type Listed, type Order, type PageRequest, type Position } from '../db/listing/pages.js';
import type { Relation } from '../db/listing/relations.js';
import { GeosummlyError } from '../errors.js';
import { parseMemberId, memberId, type MemberKey } from '../types/ids.js';
import { builder, type Types } from './builder.js';
import {
  connectionType,
  decodeCursor,
  encodeCursor,
  pageArguments,
  pageOf,
  pageSize,
  type Connection,
  type Page,
  type PageArguments,
} from './connection.js';
import type { Context } from './context.js';
import { enumValues } from './enum-values.js';
import { askedOfConnection } from './look-ahead.js';
import { checkFilter, FilterInput } from './types/filter.js';
import type { Found } from './types/refs.js';

interface OrderInput {
  field: string;
  direction?: 'ASC' | 'DESC' | null;
}

type Needs<Row> = Readonly<Record<string, readonly (keyof Row & string)[] | undefined>>;

/** The GraphQL side of a listing. */
export interface ListingTypes<Row extends MemberKey> {
  readonly listing: Listing<Row>;
  readonly connection: ObjectRef<Types, Connection<Found<Row>>>;
  readonly order: InputObjectRef<Types, OrderInput>;
  /** What each field of the node reads from its row, besides the key. A field that is not listed gets the whole row. */
  readonly needs: Needs<Row>;
}

/** Where a field's rows come from: the whole listing, narrowed by `filter`, or a parent's relation. */
export type RowSource<Row extends MemberKey> =
  | { readonly filter?: Filter; readonly relation?: undefined }
  | { readonly relation: Relation<Row>; readonly parent: MemberKey };

const Direction = builder.enumType('Direction', {
  description: 'The direction of an order.',
  values: { ASC: { description: 'Smallest first.' }, DESC: { description: 'Largest first.' } },
});

/** The orders in which less is better. */
const ASCENDING = new Set([
  'number',
  'distance',
  ...METRIC_NAMES.filter((name) => CLUSTER_METRICS[name].best === 'lowest'),
]);

/** `metrics` describes each of the listing's metrics. */
export function listingTypes<Row extends MemberKey>(
  node: ObjectRef<Types, Found<Row>>,
  listing: Listing<Row>,
  metrics: Record<string, string>,
  needs: Needs<Row>,
): ListingTypes<Row> {
  const field = builder.enumType(`${node.name}OrderField`, {
    description: `What ${listing.name} can be ordered by.`,
    values: enumValues<string>({ ...metrics, distance: 'Its distance from `filter.near`.' }),
  });
  const order = builder.inputRef<OrderInput>(`${node.name}Order`).implement({
    description: `An order of ${listing.name}.`,
    fields: (t) => ({
      field: t.field({ type: field, required: true, description: 'What to order by.' }),
      direction: t.field({ type: Direction, description: 'By default the nearest, or the best, comes first.' }),
    }),
  });
  return { listing, connection: connectionType(node), order, needs: { __typename: [], distance: [], ...needs } };
}

/** A connection of clusters, cells or venues, with a filter and an order. */
export function listingField<Parent, Row extends MemberKey>(
  t: Pick<ObjectFieldBuilder<Types, Parent>, 'field' | 'arg'>,
  types: ListingTypes<Row>,
  description: string,
  sourceOf: (parent: Parent) => RowSource<Row>,
): FieldRef<Types, unknown, 'Object'> {
  return t.field({
    type: types.connection,
    description,
    args: {
      filter: t.arg({ type: FilterInput, description: `Which ${types.listing.name} to list.` }),
      orderBy: t.arg({ type: types.order, description: 'Their order.' }),
      ...pageArguments(t.arg),
    },
    resolve(parent, args, context, info) {
      const asked = askedOfConnection(info);
      const needed = asked.fields.map((name) => types.needs[name]);
      const fields = needed.every((columns) => columns !== undefined) ? needed.flat() : undefined;
      return connect(context, types.listing, sourceOf(parent), checkFilter(args.filter), args, {
        fields,
        pageInfo: asked.pageInfo,
      });
    },
  });
}

export function connect<Row extends MemberKey>(
  { database, load }: Context,
  listing: Listing<Row>,
  source: RowSource<Row>,
  asked: Filter,
  args: PageArguments & { readonly orderBy?: OrderInput | null },
  { fields, pageInfo }: { readonly fields?: readonly string[]; readonly pageInfo?: boolean } = {},
): Connection<Listed<Row>> {
  const filter = source.relation || !source.filter ? asked : narrowFilter(asked, source.filter);
  const order = chooseOrder(args.orderBy, filter);

  const orderName = `${listing.name} ${order.by} ${order.descending ? 'desc' : 'asc'}`;
  const position = ([name, sortValue, id]: unknown[]): Position | undefined => {
    const key = parseMemberId(String(id));
    return name === orderName && typeof sortValue === 'number' && key ? { sortValue, ...key } : undefined;
  };
  const request: PageRequest = {
    filter,
    order,
    after: decodeCursor(args.after, position),
    before: decodeCursor(args.before, position),
    fromEnd: args.last != null,
    // One more row tells whether there is another page.
    limit: pageSize(args) + (pageInfo ? 1 : 0),
    fields,
  };

  const read = async (): Promise<Page<Listed<Row>>> => {
    const rows = source.relation
      ? await load.page(source.relation, source.parent, request)
      : (await readPages(database.orm, { listing }, request))[0];
    return pageOf(rows, args, (row) => encodeCursor([orderName, row.sortValue, memberId(row)]));
  };
  let page: ReturnType<typeof read> | undefined;
  return {
    page: () => (page ??= read()),
    totalCount: async () =>
      source.relation
        ? load.count(source.relation, source.parent, filter)
        : (await countRows(database.orm, { listing }, filter))[0],
  };
}

/** What the field itself fixes overrides what the query asks. */
function narrowFilter(asked: Filter, fixed: Filter): Filter {
  return { ...asked, ...fixed, near: fixed.near ? { ...asked.near, ...fixed.near } : asked.near };
}

function chooseOrder(orderBy: OrderInput | null | undefined, { near }: Filter): Order {
  const by = orderBy?.field ?? (near ? 'distance' : 'number');
  if (by === 'distance' && !near)
    throw new GeosummlyError('BAD_INPUT', 'Ordering by DISTANCE needs `filter.near`, the point to measure from.');
  return { by, descending: orderBy?.direction ? orderBy.direction === 'DESC' : !ASCENDING.has(by) };
}
