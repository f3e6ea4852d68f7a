import { SparqlError, type SparqlSettings } from './messages.js';

/** Oxigraph takes 360 bytes for a triple of Milan's, and more where names are long. The rest is left for queries to work in. */
const BYTES_PER_TRIPLE = 800;

const IDLE_HEAP_MEGABYTES = 128;

/** Beyond what it needs when idle, a worker's memory is two thirds Oxigraph's, in WebAssembly, and one third JavaScript's. */
export function memoryBudget({
  sparqlMemoryMegabytes,
}: SparqlSettings): Record<'storeMegabytes' | 'heapMegabytes' | 'triples', number> {
  const storeMegabytes = Math.min(4096, Math.floor(((sparqlMemoryMegabytes - IDLE_HEAP_MEGABYTES) * 2) / 3));
  const triples = Math.floor((storeMegabytes * 2 ** 20) / BYTES_PER_TRIPLE);
  return { storeMegabytes, heapMegabytes: sparqlMemoryMegabytes - storeMegabytes, triples };
}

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
