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
  type SelectionNode,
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
  const fragments = new Map<string, FragmentDefinitionNode>();
  for (const node of document.definitions)
    if (node.kind === Kind.FRAGMENT_DEFINITION) fragments.set(node.name.value, node);
  return new SizeMeter(fragments, coerced).ofSelections(operation.selectionSet, root, LIST_LENGTH);
}

/** Walks one operation. `page` is always the length to assume of a list that has no size of its own. */
class SizeMeter {
  /** Fragments that each spread the next twice would otherwise take exponential time. */
  private readonly fragmentSizes = new Map<string, Size>();

  constructor(
    private readonly fragments: ReadonlyMap<string, FragmentDefinitionNode>,
    private readonly variables: Record<string, unknown>,
  ) {}

  ofSelections({ selections }: SelectionSetNode, type: GraphQLObjectType, page: number): Size {
    const total = { depth: 0, aliases: 0, cost: 0 };
    for (const selection of selections) {
      const size = this.ofSelection(selection, type, page);
      total.depth = Math.max(total.depth, size.depth);
      total.aliases += size.aliases;
      total.cost += size.cost;
    }
    return total;
  }

  private ofSelection(selection: SelectionNode, type: GraphQLObjectType, page: number): Size {
    if (selection.kind === Kind.FIELD) return this.ofField(selection, type, page);
    if (selection.kind === Kind.INLINE_FRAGMENT) return this.ofSelections(selection.selectionSet, type, page);
    const key = `${selection.name.value} ${page}`;
    const fragment = this.fragments.get(selection.name.value) as FragmentDefinitionNode;
    const size = this.fragmentSizes.get(key) ?? this.ofSelections(fragment.selectionSet, type, page);
    this.fragmentSizes.set(key, size);
    return size;
  }

  /** cost = the field's own + length × (1 + the cost of what is selected in it) */
  private ofField(node: FieldNode, parent: GraphQLObjectType, page: number): Size {
    const name = node.name.value;
    const aliases = node.alias ? 1 : 0;
    if (name.startsWith('__')) {
      const cost = node.selectionSet ? INTROSPECTION_COST : 0;
      return { depth: 1, aliases: aliases + this.aliasesWithin(node), cost };
    }
    const field = parent.getFields()[name];
    const type = getNamedType(field.type);
    const ownCost = COSTS[name] ?? 0;
    if (!node.selectionSet || !isObjectType(type)) return { depth: 1, aliases, cost: ownCost };

    const args = getArgumentValues(field, node, this.variables) as Record<string, number | null | undefined>;
    const asked = args.first ?? args.last ?? args.top;
    const askedOr = (fallback: number): number => Math.max(0, Math.min(MAX_PAGE_SIZE, asked ?? fallback));
    const innerPage = type.name.endsWith('Connection') ? askedOr(DEFAULT_PAGE_SIZE) : LIST_LENGTH;
    const inner = this.ofSelections(node.selectionSet, type, innerPage);
    const length = isListType(getNullableType(field.type)) ? askedOr(page) : 1;
    return { depth: inner.depth + 1, aliases: aliases + inner.aliases, cost: ownCost + length * (1 + inner.cost) };
  }

  /** Introspection types are walked without their fields' definitions, for aliases alone. */
  private aliasesWithin({ selectionSet }: { selectionSet?: SelectionSetNode }): number {
    let aliases = 0;
    for (const selection of selectionSet?.selections ?? []) {
      if (selection.kind === Kind.FIELD && selection.alias) aliases++;
      if (selection.kind === Kind.FRAGMENT_SPREAD) aliases += this.aliasesOfFragment(selection.name.value);
      else aliases += this.aliasesWithin(selection);
    }
    return aliases;
  }

  private aliasesOfFragment(name: string): number {
    const known = this.fragmentSizes.get(name);
    if (known) return known.aliases;
    const aliases = this.aliasesWithin(this.fragments.get(name) ?? {});
    this.fragmentSizes.set(name, { depth: 0, cost: 0, aliases });
    return aliases;
  }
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
