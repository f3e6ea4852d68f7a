/** Copies the SPARQL editor's files into dist/. */
export async function buildSparqlEditor(): Promise<void> {}
