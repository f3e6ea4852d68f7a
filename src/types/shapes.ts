/** The shapes of a cluster, and what each is. */
export const SHAPES = {
  outline: 'A smooth, concave polygon around its venues. For `geosubclu`, and in older summaries, the hull.',
  hull: 'The convex hull of its venues.',
  footprint: 'The union of its cells.',
} as const;

export type ShapeName = keyof typeof SHAPES;
export const SHAPE_NAMES = Object.keys(SHAPES) as ShapeName[];
