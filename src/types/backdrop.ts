import type { Feature, MultiLineString, Point, Polygon } from 'geojson';
import type { GroundKind } from '../cartography/ground.js';
import type { Source } from './venues.js';

export type BackdropFeature = Feature<
  Point | MultiLineString | Polygon,
  {
    readonly kind: GroundKind;
    readonly name?: string;
    /** In metres: how far a locality's name carries, or the side of an area. Small things show only from near. */
    readonly size?: number;
  }
>;

export interface BackdropFacts {
  /** Derived from its features. */
  readonly id: string;
  /** Without streets it is only names and borders. */
  readonly hasStreets: boolean;
  /** Whom to credit, besides the sources of the venues. */
  readonly sources: readonly Source[];
}

/** The city under a dataset's districts. */
export interface Backdrop extends BackdropFacts {
  readonly features: readonly BackdropFeature[];
}
