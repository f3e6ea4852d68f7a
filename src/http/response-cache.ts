import { createHash } from 'node:crypto';
import { LRUCache } from 'lru-cache';
import { revisionReader } from '../db/revision.js';
import { PreparedBody } from './prepared-body.js';
import type { Site } from './route.js';

/** What an entry costs besides its body. */
const ENTRY_BYTES = 500;

/**
 * Public GraphQL answers, within a number of bytes. Every key holds the database's revision, which is read for each
 * request, so a write by any process makes all earlier answers unreachable at once.
 */
export class ResponseCache {
  private readonly local: LRUCache<string, PreparedBody>;
  private readonly readRevision: () => Promise<string>;

  constructor(private readonly site: Site) {
    this.readRevision = revisionReader(site.database);
    this.local = new LRUCache({
      maxSize: Math.ceil(site.settings.responseCacheMegabytes * 2 ** 20),
      // The compressed copy is made later, and is reckoned at half.
      sizeCalculation: ({ bytes }) => Math.ceil(1.5 * bytes.length) + ENTRY_BYTES,
    });
  }

  /** `request` must hold all that the answer depends on. */
  async keyOf(request: string): Promise<string> {
    return createHash('sha256')
      .update(`${await this.readRevision()} ${request}`)
      .digest('base64url');
  }

  get(key: string): PreparedBody | undefined {
    return this.local.get(key);
  }

  set(key: string, body: PreparedBody): void {
    this.local.set(key, body);
  }
}
