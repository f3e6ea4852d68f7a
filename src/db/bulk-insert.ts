import { getTableColumns, sql, type SQL } from 'drizzle-orm';
import type { PgTable } from 'drizzle-orm/pg-core';
import type { Queryable } from './database.js';
import { fromGeoJson } from './geometry.js';

const ROWS_PER_STATEMENT = 5000;

/**
 * Inserts rows by the thousand, each batch as one JSON parameter. Every column must be given; geometries as GeoJSON.
 * Rows are made as they are sent, so a large table is never held twice.
 */
export async function bulkInsert<T extends PgTable>(
  db: Queryable,
  table: T,
  rows: Iterable<Record<keyof T['_']['columns'], unknown>>,
): Promise<void> {
  const columns = Object.entries(getTableColumns(table)).map(([key, column]) => {
    const field = sql.identifier(key);
    const isGeometry = column.getSQLType().startsWith('geometry');
    return {
      name: sql.identifier(column.name),
      definition: sql`${field} ${sql.raw(isGeometry ? 'json' : column.getSQLType())}`,
      value: isGeometry ? fromGeoJson(field) : sql`${field}`,
    };
  });
  const list = (part: 'name' | 'definition' | 'value'): SQL =>
    sql.join(
      columns.map((column) => column[part]),
      sql`, `,
    );

  let batch: unknown[] = [];
  const flush = async (): Promise<void> => {
    await db.execute(
      sql`insert into ${table} (${list('name')}) select ${list('value')}
          from json_to_recordset(${JSON.stringify(batch)}::json) as batch(${list('definition')})`,
    );
    batch = [];
  };
  for (const row of rows) {
    batch.push(row);
    if (batch.length === ROWS_PER_STATEMENT) await flush();
  }
  if (batch.length > 0) await flush();
}
