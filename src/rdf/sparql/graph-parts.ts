import type { Quad } from 'n3';
import type { Queryable } from '../../db/database.js';
import type { CatalogueEntry } from '../../db/summary-catalogue.js';
import type { Iris } from '../iris.js';
import { evaluationTriples } from '../model/evaluation.js';
import { deleted, SummaryReader } from '../summary-reader.js';

/** Triples that are loaded together. What a key stands for never changes, so a graph only ever gains parts. */
export interface GraphPart {
  readonly key: string;
  readonly isVenues: boolean;
  /** About how many triples it has. */
  readonly size: number;
  triples(): AsyncIterable<Quad[]>;
}

const TRIPLES_PER = { summary: 200, cluster: 30, venue: 9, evaluation: 500 };

/** The parts of the merged graphs of these summaries. Summaries of one dataset share its venues. */
export function partsOf(db: Queryable, iris: Iris, summaries: readonly CatalogueEntry[]): GraphPart[] {
  const parts = summaries.flatMap(({ id, version, datasetId, venueCount, clusterCount, evaluationIds }) => {
    const part = (
      key: string,
      size: number,
      read: (reader: SummaryReader) => AsyncIterable<Quad[]> | Quad[][],
    ): GraphPart => ({
      key,
      size,
      isVenues: key.startsWith('venues'),
      async *triples() {
        const reader = await SummaryReader.open(db, id);
        if (!reader) throw deleted(id);
        yield* read(reader);
      },
    });
    const districts = TRIPLES_PER.summary + TRIPLES_PER.cluster * clusterCount + venueCount;
    return [
      part(`districts ${id} ${version}`, districts, (reader) => reader.districtTriples(iris)),
      part(`venues ${datasetId}`, TRIPLES_PER.venue * venueCount, (reader) => reader.venueTriples(iris)),
      ...evaluationIds.map((evaluationId) =>
        part(`evaluation ${evaluationId} ${version}`, TRIPLES_PER.evaluation, ({ evaluations }) =>
          evaluations.filter((each) => each.id === evaluationId).map((each) => evaluationTriples(iris, each)),
        ),
      ),
    ];
  });
  return [...new Map(parts.map((part) => [part.key, part])).values()];
}
