import { boxContains, boxSize, formatBox, type Box } from '../../analysis/box.js';
import { GeosummlyError } from '../../errors.js';
import type { Answer, CallOptions, HttpClient } from '../http/http-client.js';
import type { RowContext, VenueSink } from '../reading.js';
import { Classifier, type CategoryMapping } from '../taxonomy/classifier.js';
import type { VenueRecord } from '../venue-collector.js';
import type { Gateway, Page } from './gateway.js';
import { cutBox, tilesOf } from './tiles.js';

/** A full box this small holds one building, and splitting would not part its venues. */
const MIN_SIDE_METRES = 30;
const MAX_PAGES = 40;
export const DEFAULT_MAX_REQUESTS = 10_000;

export interface SamplerOptions extends CallOptions {
  /** The least time between two requests, if that is longer than the provider's own limit asks. */
  readonly pauseMs?: number;
  /** Replies from the cache or the ledger do not count. */
  readonly maxRequests?: number;
}

/** Asks a provider for all venues in boxes, and hands each to the collector once. */
export class Sampler {
  readonly answers: Record<Answer<Page>['from'], number> = {
    provider: 0,
    revalidated: 0,
    cache: 0,
    stale: 0,
    ledger: 0,
  };
  private readonly seen = new Set<string>();
  private readonly add: (item: unknown, number: number) => void;

  constructor(
    private readonly http: HttpClient,
    private readonly gateway: Gateway,
    private readonly mapping: RowContext,
    private readonly options: SamplerOptions = {},
  ) {
    this.add = gateway.mapper(mapping);
  }

  async sample(box: Box): Promise<void> {
    for (const tile of tilesOf(box, this.gateway.tileMetres)) await this.sampleTile(tile);
  }

  /** A full reply may have left venues out, so its box is asked for again in parts, and at last page by page. */
  private async sampleTile(box: Box): Promise<void> {
    let page = await this.ask(box);
    if (!page.isFull) return;
    const [width, height] = boxSize(box);
    if (this.gateway.takesBox && Math.max(width, height) > MIN_SIDE_METRES) {
      for (const part of cutBox(box, width > height / 2 ? 2 : 1, height > width / 2 ? 2 : 1))
        await this.sampleTile(part);
      return;
    }
    for (let pages = 1; page.cursor !== undefined && pages < MAX_PAGES; pages++)
      page = await this.ask(box, page.cursor);
    if (!page.isFull) return;
    const where = this.gateway.takesBox
      ? `for ${formatBox(box)}`
      : 'to a query that has no {{west}} and the like to narrow it';
    this.mapping.collector.note(`${this.gateway.policy.name} cut off its reply ${where}, so venues may be missing.`);
  }

  private async ask(box: Box, cursor?: string): Promise<Page> {
    const { gateway, answers, options } = this;
    const { pauseMs = 0, maxRequests = DEFAULT_MAX_REQUESTS } = options;
    if (answers.provider + answers.revalidated >= maxRequests)
      throw new GeosummlyError(
        'LIMIT_EXCEEDED',
        `Stopped after ${maxRequests} requests, which is the limit that --max-requests sets.`,
      );
    const policy = { ...gateway.policy, intervalMs: Math.max(gateway.policy.intervalMs, pauseMs) };
    const { value: page, from } = await this.http.request(policy, gateway.request(box, cursor), options);
    answers[from]++;
    if (from === 'stale')
      this.mapping.collector.note(`${policy.name} was down, so older replies from the cache were used.`);
    for (const item of page.items) {
      const identity = gateway.identify(item);
      if (!this.seen.has(identity)) this.add(item, this.seen.add(identity).size);
    }
    return page;
  }
}

/** The venues that lie in one cell, in our categories. `skipped` counts the rest of the replies, by reason. */
export async function venuesOfCell(
  http: HttpClient,
  gateway: Gateway,
  cell: Box,
  options: SamplerOptions & { readonly mapping?: CategoryMapping } = {},
): Promise<{ venues: VenueRecord[]; skipped: Record<string, number>; notes: string[] }> {
  const venues: VenueRecord[] = [];
  const skipped: Record<string, number> = {};
  const notes = new Set<string>();
  const collector: VenueSink = {
    add(venue, number) {
      if (boxContains(cell, venue.longitude, venue.latitude)) venues.push(venue);
      else collector.skip(number, Number.isNaN(venue.longitude + venue.latitude) ? 'no position' : 'outside the cell');
    },
    skip: (_, reason) => void (skipped[reason] = (skipped[reason] ?? 0) + 1),
    note: (message) => void notes.add(message),
    credit: () => undefined,
    declareCategory: () => undefined,
  };
  await new Sampler(
    http,
    gateway,
    { collector, classifier: new Classifier(options.mapping), options: {} },
    options,
  ).sample(cell);
  return { venues, skipped, notes: [...notes] };
}
