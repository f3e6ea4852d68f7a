import { SparqlError, type SparqlSettings } from './messages.js';

export function outOfMemory({ sparqlMemoryMegabytes }: SparqlSettings): SparqlError {
  return new SparqlError(
    413,
    `The query needs more than the ${sparqlMemoryMegabytes} MB of memory that it may use (GEOSUMMLY_SPARQL_MEMORY_MB).`,
  );
}

export function tooLarge(limit: string, setting: string): SparqlError {
  return new SparqlError(
    413,
    `The result is larger than ${limit} (${setting}). Page through it with LIMIT and OFFSET, or take a summary's dump.`,
  );
}

export const tooManyRows = (rows: number): SparqlError => tooLarge(`${rows} rows`, 'GEOSUMMLY_SPARQL_MAX_ROWS');
