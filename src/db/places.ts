import { asc, eq } from 'drizzle-orm';
import type { NamedPlace } from '../analysis/naming/places.js';
import { searchName } from '../types/search-names.js';
import { bulkInsert } from './bulk-insert.js';
import type { Queryable } from './database.js';
import { places } from './schema/places.js';

/** The same venues may come again with other places, which then take over. */
export async function replacePlaces(db: Queryable, datasetId: string, named: readonly NamedPlace[]): Promise<void> {
  await db.delete(places).where(eq(places.datasetId, datasetId));
  await bulkInsert(
    db,
    places,
    named.map((place, index) => ({ ...place, datasetId, number: index + 1, searchName: searchName(place.name) })),
  );
}

export function findPlaces(db: Queryable, datasetId: string): Promise<NamedPlace[]> {
  const { kind, name, isGiven, size, shape, venues } = places;
  return db
    .select({ kind, name, isGiven, size, shape, venues })
    .from(places)
    .where(eq(places.datasetId, datasetId))
    .orderBy(asc(places.number));
}
