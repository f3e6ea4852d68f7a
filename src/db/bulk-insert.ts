import { setImmediate } from 'node:timers/promises';
import { getTableColumns, sql, type SQL } from 'drizzle-orm';
import type { PgTable } from 'drizzle-orm/pg-core';
import type { Queryable } from './database.js';
import { fromGeoJson } from './geometry.js';

/** Large statements save round trips to a server. */
const LARGE_STATEMENT = 1_000_000;

export interface Pace {
  /** In characters of JSON. */
  readonly statementSize?: number;
  /** How many statements run at once. More than one needs a pool, and so cannot be part of a transaction. */
  readonly lanes?: number;
}

/**
 * Inserts rows in batches, each as one JSON parameter. Every column must be given: a point by `pointText`, and any other
 * geometry as GeoJSON. A batch is made while the database works on the one before, so a large table is never held twice.
 * `COPY` would be only a tenth faster, because most of the time goes into the indexes. Gives the number of rows.
 */
export async function bulkInsert<T extends PgTable>(
  db: Queryable,
  table: T,
  rows: Iterable<Record<keyof T['_']['columns'], unknown>>,
  { statementSize = LARGE_STATEMENT, lanes = 1 }: Pace = {},
): Promise<number> {
  const iterator = rows[Symbol.iterator]();
  const insert = insertFromJson(table);
  let count = 0;
  const runLane = async (): Promise<void> => {
    let batch = nextBatch(iterator, statementSize);
    while (batch.rowCount > 0) {
      count += batch.rowCount;
      // The pause lets the statement go out first.
      const making = setImmediate().then(() => nextBatch(iterator, statementSize));
      [batch] = await Promise.all([making, db.execute(insert(batch.json))]);
    }
  };
  // No statement may still be under way when a failure is told.
  const ends = await Promise.allSettled(Array.from({ length: lanes }, runLane));
  for (const end of ends) if (end.status === 'rejected') throw end.reason;
  return count;
}

function nextBatch(rows: Iterator<unknown>, size: number): { rowCount: number; json: Buffer } {
  const batch: string[] = [];
  for (let length = 0; length < size;) {
    const next = rows.next();
    if (next.done) break;
    const text = JSON.stringify(next.value);
    batch.push(text);
    length += text.length;
  }
  return { rowCount: batch.length, json: Buffer.from(`[${batch.join()}]`) };
}

function insertFromJson(table: PgTable): (json: Buffer) => SQL {
  const columns = Object.entries(getTableColumns(table)).map(([key, column]) => {
    const field = sql.identifier(key);
    const isGeoJson = /^geometry\((?!Point)/.test(column.getSQLType());
    return {
      name: sql.identifier(column.name),
      definition: sql`${field} ${sql.raw(isGeoJson ? 'json' : column.getSQLType())}`,
      value: isGeoJson ? fromGeoJson(field) : sql`${field}`,
    };
  });
  const list = (part: 'name' | 'definition' | 'value'): SQL =>
    sql.join(
      columns.map((column) => column[part]),
      sql`, `,
    );
  return (json) => sql`insert into ${table} (${list('name')}) select ${list('value')}
    from json_to_recordset(${json}::json) as batch(${list('definition')})`;
}
