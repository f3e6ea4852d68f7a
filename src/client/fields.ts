import type { Geometry } from 'geojson';

type Item<T> = NonNullable<T> extends readonly (infer Element)[] ? NonNullable<Element> : NonNullable<T>;
type IsLeaf<T> = unknown extends T ? true : Item<T> extends string | number | boolean | Geometry ? true : false;

/**
 * The fields to fetch of a type of the schema. `$` holds a field's arguments, as GraphQL text.
 *
 * @example
 * const fields = { label: true, venues: { $: 'first: 3', nodes: { name: true } } } satisfies Fields<Cluster>;
 */
export type Fields<T> = { readonly $?: string } & {
  readonly [Key in keyof T]?: IsLeaf<T[Key]> extends true ? true : Fields<Item<T[Key]>>;
};

/** What comes back when `Chosen` is fetched of `T`. */
export type Picked<T, Chosen> = T extends readonly (infer Element)[]
  ? Picked<Element, Chosen>[]
  : T extends null
    ? null
    : { -readonly [Key in keyof Chosen & keyof T]: Chosen[Key] extends true ? T[Key] : Picked<T[Key], Chosen[Key]> };

/** The arguments and the selection set. */
export function printFields({ $, ...fields }: { readonly $?: string }): string {
  const selections = Object.entries(fields as Record<string, true | object>).map(([name, inner]) =>
    inner === true ? name : `${name}${printFields(inner)}`,
  );
  return `${$ ? `(${$})` : ''} { ${selections.join(' ')} }`;
}
