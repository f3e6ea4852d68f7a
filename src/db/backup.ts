import { eq, getTableColumns, getTableName, sql } from 'drizzle-orm';
import type { PgTable } from 'drizzle-orm/pg-core';
import { GeosummlyError } from '../errors.js';
import type { Database, Transaction } from './database.js';
import { publish } from './revision.js';
import { evaluations } from './schema/evaluations.js';
import { categories, datasets, regions, venues } from './schema/regions.js';
import { cells, clusterCells, clusters, clusterVenues, summaries } from './schema/summaries.js';
import { traceDays, tracePlaces, traces, traceVisits } from './schema/traces.js';

/** Parents first. Jobs and cached provider replies are not worth keeping. */
const TABLES: readonly PgTable[] = [
  regions,
  datasets,
  categories,
  venues,
  summaries,
  cells,
  clusters,
  clusterCells,
  clusterVenues,
  evaluations,
  traces,
  tracePlaces,
  traceVisits,
  traceDays,
];
const ROWS_PER_BATCH = 2000;

/** Rows of one table, every value in PostgreSQL's own text form, which loses nothing. */
export interface RowBatch {
  readonly table: string;
  readonly columns: readonly string[];
  readonly rows: readonly (readonly (string | null)[])[];
}

/** Passes every row to `write`, all from one snapshot. */
export function dumpTables(database: Database, write: (batch: RowBatch) => Promise<void>): Promise<void> {
  return database.orm.transaction(
    async (transaction) => {
      for (const table of TABLES) {
        const columns = Object.values(getTableColumns(table));
        const values = sql.join(
          columns.map((column) => sql`${column}::text`),
          sql`, `,
        );
        // A category's parent has to come before it.
        const order = table === categories ? sql`order by ${categories.position}` : sql``;
        await transaction.execute(
          sql`declare backup no scroll cursor for select json_build_array(${values}) as row from ${table} ${order}`,
        );
        for (;;) {
          const { rows } = await transaction.execute<{ row: (string | null)[] }>(
            sql.raw(`fetch ${ROWS_PER_BATCH} from backup`),
          );
          if (rows.length === 0) break;
          await write({
            table: getTableName(table),
            columns: columns.map(({ name }) => name),
            rows: rows.map(({ row }) => row),
          });
        }
        await transaction.execute(sql`close backup`);
      }
    },
    { isolationLevel: 'repeatable read', accessMode: 'read only' },
  );
}

/** Loads the batches into an empty database: all of them, or none. Columns that they lack get their defaults. */
export function restoreTables(database: Database, batches: AsyncIterable<RowBatch>): Promise<void> {
  return publish(database, async (transaction) => {
    for (const table of TABLES) {
      if ((await transaction.execute(sql`select 1 from ${table} limit 1`)).rows.length > 0) {
        throw new GeosummlyError(
          'CONFLICT',
          'This database already holds data. Restore into an empty one: a new GEOSUMMLY_DATA_DIR or DATABASE_URL.',
        );
      }
    }
    // Regions point at rows that point back at them, so their pointers are set last.
    const pointers: { slug: string; datasetId: string | null; summaryId: string | null }[] = [];
    let previous: PgTable | undefined;
    for await (const batch of batches) {
      const table = TABLES.find((known) => getTableName(known) === batch.table);
      if (!table)
        throw new GeosummlyError(
          'BAD_INPUT',
          `The backup holds a table "${batch.table}" that this version does not know.`,
        );
      if (previous && previous !== table) await transaction.execute(sql`analyze ${previous}`);
      previous = table;
      if (table !== regions) {
        await insertBatch(transaction, table, batch);
        continue;
      }
      const [slug, dataset, summary] = [regions.slug, regions.datasetId, regions.summaryId].map(({ name }) =>
        batch.columns.indexOf(name),
      );
      for (const row of batch.rows)
        pointers.push({ slug: String(row[slug]), datasetId: row[dataset], summaryId: row[summary] });
      await insertBatch(transaction, table, {
        ...batch,
        rows: batch.rows.map((row) => row.with(dataset, null).with(summary, null)),
      });
    }
    if (previous) await transaction.execute(sql`analyze ${previous}`);
    for (const { slug, ...pointer } of pointers)
      await transaction.update(regions).set(pointer).where(eq(regions.slug, slug));
  });
}

async function insertBatch(transaction: Transaction, table: PgTable, batch: RowBatch): Promise<void> {
  const values = batch.columns.map((name, i) => {
    const column = Object.values(getTableColumns(table)).find((known) => known.name === name);
    if (!column)
      throw new GeosummlyError(
        'BAD_INPUT',
        `The backup holds a column "${batch.table}.${name}" that this version does not know.`,
      );
    return sql.raw(`(entry ->> ${i})::${column.getSQLType()}`);
  });
  await transaction.execute(
    sql`insert into ${table} (${sql.join(
      batch.columns.map((name) => sql.identifier(name)),
      sql`, `,
    )})
        select ${sql.join(values, sql`, `)} from jsonb_array_elements(${JSON.stringify(batch.rows)}::jsonb) as entry`,
  );
}
