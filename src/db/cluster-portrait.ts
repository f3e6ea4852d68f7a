import { sql, type SQL } from 'drizzle-orm';
import { searchName } from '../types/search-names.js';
import type { NewSummary, Portrait } from '../types/summaries.js';
import type { Queryable } from './database.js';
import { clusters } from './schema/summaries.js';

/** A cluster that has no outline of its own, by its method or by its age, has its hull. An index covers this very expression. */
export const OUTLINE = sql`coalesce(${clusters.outline}, ${clusters.hull})`;

const numberedLabel = sql`${clusters.label} || ' ' || ${clusters.number}`;

/** A cluster that was stored before districts had names goes by its label and its number. */
export const PORTRAIT: { readonly [Field in keyof Portrait]: SQL<Portrait[Field]> } = {
  name: sql`coalesce(${clusters.name}, ${numberedLabel})`,
  placeName: sql`coalesce(${clusters.placeName}, ${numberedLabel})`,
  nameSource: sql`coalesce(${clusters.nameSource}, 'number')`,
  description: sql`coalesce(${clusters.description}, format('%s: %s venues, with a lift of %s.',
    ${clusters.label}, ${clusters.venueCount}, round(${clusters.lift}::numeric, 1)))`,
};

/** A summary by a method at version 0 has the id that it had before there were names. Storing it again brings them. */
export async function renewPortraits(db: Queryable, summary: NewSummary): Promise<void> {
  const portraits = summary.clusters.map(({ number, name, placeName, nameSource, description }) => {
    return { number, name, place_name: placeName, name_source: nameSource, description, search_name: searchName(name) };
  });
  await db.execute(sql`
    update ${clusters}
    set name = new.name, place_name = new.place_name, name_source = new.name_source, description = new.description,
      search_name = new.search_name
    from json_to_recordset(${JSON.stringify(portraits)}::json)
      as new(number int, name text, place_name text, name_source text, description text, search_name text)
    where ${clusters.summaryId} = ${summary.id} and ${clusters.number} = new.number
      and (${clusters.name}, ${clusters.description}) is distinct from (new.name, new.description)`);
}
