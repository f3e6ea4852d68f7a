import {
  getArgumentValues,
  getNamedType,
  getNullableType,
  getOperationAST,
  getVariableValues,
  GraphQLError,
  isListType,
  isObjectType,
  Kind,
  type ExecutionArgs,
  type FieldNode,
  type FragmentDefinitionNode,
  type GraphQLObjectType,
  type SelectionSetNode,
} from 'graphql';
import type { Settings } from '../app/settings/settings.js';
import { DEFAULT_PAGE_SIZE, MAX_PAGE_SIZE } from './connection.js';

/** Parsing stops here, which also bounds the time that validation takes. */
export const MAX_TOKENS = 3000;

/** The length assumed of a list that has no page size. */
const LIST_LENGTH = 10;
/** graphql-js bounds the depth of introspection itself. */
const INTROSPECTION_COST = 10_000;
/** Fields that cost more than an object does, for each parent. */
const COSTS: Record<string, number | undefined> = {
  totalCount: 5,
  footprint: 20,
  turtle: 50,
  similar: 100,
  selection: 1000,
  changes: 10_000,
  at: 100,
};

export interface Size {
  depth: number;
  aliases: number;
  /** About the number of objects that the answer can hold. */
  cost: number;
}

/** Measures a valid operation with its variables, which page sizes may come from. */
export function measure({ schema, document, operationName, variableValues }: ExecutionArgs): Size {
  const operation = getOperationAST(document, operationName);
  const root = operation && schema.getRootType(operation.operation);
  const { coerced } = getVariableValues(schema, operation?.variableDefinitions ?? [], variableValues ?? {});
  // Execution reports what is wrong with these, before any resolver runs.
  if (!operation || !root || !coerced) return { depth: 0, aliases: 0, cost: 0 };
  const fragments = new Map(
    document.definitions.flatMap((node): [string, FragmentDefinitionNode][] =>
      node.kind === Kind.FRAGMENT_DEFINITION ? [[node.name.value, node]] : [],
    ),
  );
  // Fragments that each spread the next twice would otherwise take exponential time.
  const known = new Map<string, Size>();

  const ofSelections = ({ selections }: SelectionSetNode, type: GraphQLObjectType, page: number): Size => {
    const total = { depth: 0, aliases: 0, cost: 0 };
    for (const selection of selections) {
      let size: Size;
      if (selection.kind === Kind.FIELD) size = ofField(selection, type, page);
      else if (selection.kind === Kind.INLINE_FRAGMENT) size = ofSelections(selection.selectionSet, type, page);
      else {
        const key = `${selection.name.value} ${page}`;
        size =
          known.get(key) ??
          ofSelections((fragments.get(selection.name.value) as FragmentDefinitionNode).selectionSet, type, page);
        known.set(key, size);
      }
      total.depth = Math.max(total.depth, size.depth);
      total.aliases += size.aliases;
      total.cost += size.cost;
    }
    return total;
  };

  const ofField = (node: FieldNode, parent: GraphQLObjectType, page: number): Size => {
    const name = node.name.value;
    const aliases = node.alias ? 1 : 0;
    if (name.startsWith('__'))
      return { depth: 1, aliases: aliases + aliasesWithin(node), cost: node.selectionSet ? INTROSPECTION_COST : 0 };
    const field = parent.getFields()[name];
    const type = getNamedType(field.type);
    if (!node.selectionSet || !isObjectType(type)) return { depth: 1, aliases, cost: COSTS[name] ?? 0 };

    const { first, last, top } = getArgumentValues(field, node, coerced) as Record<string, number | null | undefined>;
    const asked = first ?? last ?? top ?? undefined;
    const bounded = (fallback: number): number => Math.max(0, Math.min(MAX_PAGE_SIZE, asked ?? fallback));
    const inner = ofSelections(
      node.selectionSet,
      type,
      type.name.endsWith('Connection') ? bounded(DEFAULT_PAGE_SIZE) : LIST_LENGTH,
    );
    const length = isListType(getNullableType(field.type)) ? bounded(page) : 1;
    return {
      depth: inner.depth + 1,
      aliases: aliases + inner.aliases,
      cost: (COSTS[name] ?? 0) + length * (1 + inner.cost),
    };
  };

  /** Introspection types are walked without their fields' definitions, for aliases alone. */
  const aliasesWithin = ({ selectionSet }: { selectionSet?: SelectionSetNode }): number =>
    (selectionSet?.selections ?? []).reduce((sum, selection) => {
      if (selection.kind !== Kind.FRAGMENT_SPREAD)
        return sum + ('alias' in selection && selection.alias ? 1 : 0) + aliasesWithin(selection);
      const key = selection.name.value;
      const size = known.get(key) ?? { depth: 0, cost: 0, aliases: aliasesWithin(fragments.get(key) ?? {}) };
      known.set(key, size);
      return sum + size.aliases;
    }, 0);

  return ofSelections(operation.selectionSet, root, LIST_LENGTH);
}

export function limitError(limit: string, message: string): GraphQLError {
  return new GraphQLError(message, {
    extensions: { code: 'LIMIT_EXCEEDED', limit, http: { spec: true, status: 400 } },
  });
}

/** The error for an operation that is too large, or null. */
export function checkLimits(args: ExecutionArgs, { maxDepth, maxAliases, maxCost }: Settings): GraphQLError | null {
  const { depth, aliases, cost } = measure(args);
  if (depth > maxDepth) return limitError('depth', `The query is ${depth} levels deep; the limit is ${maxDepth}.`);
  if (aliases > maxAliases)
    return limitError('aliases', `The query has ${aliases} aliases; the limit is ${maxAliases}.`);
  if (cost > maxCost)
    return limitError('cost', `The query costs ${cost}; the limit is ${maxCost}. Ask for smaller pages.`);
  return null;
}
