import type { Cache } from '../../cache/cache.js';
import { member } from '../json-values.js';

/**
 * The finished requests of one run. Unlike the cache it holds every reply, whatever its headers say, but only until the
 * run is done, so that a run that was interrupted can go on without asking twice.
 */
export class Ledger {
  private readonly keys = new Set<string>();

  /** `run` is the same for every try at the same work. */
  constructor(
    private readonly store: Cache,
    private readonly run: string,
    private readonly lifetimeMs: number,
  ) {}

  async find(request: string): Promise<unknown> {
    return member(await this.store.get(this.keyOf(request)), 'value');
  }

  record(request: string, value: unknown): Promise<void> {
    return this.store.set(this.keyOf(request), { value }, this.lifetimeMs);
  }

  async clear(): Promise<void> {
    for (const key of this.keys) await this.store.delete(key);
    this.keys.clear();
  }

  private keyOf(request: string): string {
    const key = `ledger:1:${this.run}:${request}`;
    this.keys.add(key);
    return key;
  }
}
