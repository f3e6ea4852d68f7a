// `geosummly/client`. It imports nothing at run time.

export {
  Client,
  paginate,
  type ClusterProperties,
  type ListOptions,
  type Page,
  type SparqlTerm,
  type Variables,
} from './client.js';
export type { Fields, Picked } from './fields.js';
export type * from './schema.js';
export { ApiError, type ClientOptions, type RequestOptions } from './transport.js';
