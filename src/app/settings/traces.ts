/** docs/traces.md describes them. */
export const TRACE_SETTINGS = {} as const;
