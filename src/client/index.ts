// `geosummly/client`. It imports nothing at run time.

export { Client, paginate, type ClusterProperties, type ListOptions, type Page, type SparqlTerm } from './client.js';
export { apolloCacheConfig, relayDataId, typePolicies } from './cache-policies.js';
export type { Fields, Picked } from './fields.js';
export type { Variables } from './print-operation.js';
export type * from './schema.js';
export { ApiError, type ClientOptions, type RequestOptions, type Warning } from './transport.js';
