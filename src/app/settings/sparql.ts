import { positive } from './values.js';

/** docs/sparql.md describes them. */
export const SPARQL_SETTINGS = {
  sparqlTimeoutSeconds: ['GEOSUMMLY_SPARQL_TIMEOUT', positive(30)],
} as const;
