import type { Box } from '../analysis/box.js';
import { inMapOrder } from '../cartography/first-view.js';
import { paletteFor, type Palette } from '../cartography/palette.js';
import type { BackdropFeature } from '../types/backdrop.js';
import type { Evaluation } from '../types/evaluations.js';
import type { ClusterFacts, SummaryFacts } from '../types/summaries.js';
import type { Category, Source } from '../types/venues.js';

/** All that a picture or a page shows. It comes from a run that has just ended, or from the database. */
export interface PictureData {
  readonly title: string;
  readonly summary: SummaryFacts;
  readonly clusters: readonly ClusterFacts[];
  readonly taxonomy: readonly Category[];
  /** Of the venues and of the backdrop. */
  readonly sources: readonly Source[];
  readonly backdrop: readonly BackdropFeature[];
  /** The venues, which trace the streets where the backdrop has none. Empty where it has. */
  readonly dots: { readonly longitudes: ArrayLike<number>; readonly latitudes: ArrayLike<number> };
  readonly evaluations: readonly Evaluation[];
}

/** What follows from the data for every part of a picture. */
export interface Subject extends PictureData, Palette {
  /** Strongest first. */
  readonly districts: readonly ClusterFacts[];
  readonly box: Box;
  /** One line, as the sources ask for it. */
  readonly credit: string;
  readonly nameOf: (slug: string) => string;
}

export function subjectOf(data: PictureData): Subject {
  const districts = inMapOrder(data.clusters);
  const names = new Map(data.taxonomy.map(({ slug, name }) => [slug, name]));
  const credits = data.sources.map(
    ({ name, attribution, licence }) => `${attribution ?? name}${licence ? ` (${licence})` : ''}`,
  );
  return {
    ...data,
    ...paletteFor([...new Set(districts.flatMap(({ categories }) => categories))]),
    districts,
    box: data.summary.parameters.grid.box,
    credit: [...new Set(credits)].join('; '),
    nameOf: (slug) => names.get(slug) ?? slug,
  };
}
