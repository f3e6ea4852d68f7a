import { QueryEngine } from '@comunica/query-sparql';

/** It evaluates SERVICE clauses, and its library has most of SPARQL's functions. */
export const comunica = new QueryEngine();
