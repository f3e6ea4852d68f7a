declare module 'polylabel' {
  /** The point of a polygon that is farthest from its edge. */
  export default function polylabel(rings: readonly (readonly number[])[][], precision: number): [number, number];
}
