/**
 * A store of plain data that may forget. Keys are short ASCII without spaces, and carry a version of their own. An
 * entry that cannot be read counts as missing. A store that cannot be reached rejects.
 */
export interface Cache {
  /** Undefined if there is nothing, or nothing any more. */
  get(key: string): Promise<unknown>;
  /** `value` must survive JSON. */
  set(key: string, value: unknown, lifetimeMs: number): Promise<void>;
  delete(key: string): Promise<void>;
  close(): Promise<void>;
}
