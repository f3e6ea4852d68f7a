import type { Database } from '../db/database.js';
import type { Iris } from '../rdf/iris.js';
import { Loaders } from './loaders.js';

/** What a server gives to every request. */
export interface Services {
  readonly database: Database;
  readonly iris: Iris;
}

export interface Context extends Services {
  readonly load: Loaders;
}

export function createContext(services: Services): Context {
  return { ...services, load: new Loaders(services.database.orm) };
}
