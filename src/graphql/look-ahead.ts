import { Kind, type FieldNode, type GraphQLResolveInfo, type SelectionSetNode } from 'graphql';

/** What a query asks of a connection. Directives are not evaluated, so it may be more than is needed, never less. */
export interface Asked {
  /** The fields of its nodes. */
  readonly fields: readonly string[];
  readonly pageInfo: boolean;
}

// Asked once for each parent, and the same for all of them.
const known = new WeakMap<object, Asked>();

export function askedOfConnection({ fieldNodes, fragments }: GraphQLResolveInfo): Asked {
  let asked = known.get(fieldNodes);
  if (asked) return asked;

  const within = (parents: readonly { selectionSet?: SelectionSetNode }[], seen = new Set<string>()): FieldNode[] =>
    parents.flatMap(({ selectionSet }) =>
      (selectionSet?.selections ?? []).flatMap((selection) => {
        if (selection.kind === Kind.FIELD) return [selection];
        if (selection.kind === Kind.INLINE_FRAGMENT) return within([selection], seen);
        return seen.size === seen.add(selection.name.value).size ? [] : within([fragments[selection.name.value]], seen);
      }),
    );
  const named = (name: string, fields: FieldNode[]): FieldNode[] => fields.filter((field) => field.name.value === name);
  const own = within(fieldNodes);
  const nodes = [...named('nodes', own), ...named('node', within(named('edges', own)))];
  asked = {
    fields: [...new Set(within(nodes).map(({ name }) => name.value))],
    pageInfo: named('pageInfo', own).length > 0,
  };
  known.set(fieldNodes, asked);
  return asked;
}
