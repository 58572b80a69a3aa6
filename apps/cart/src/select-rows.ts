import { sql } from 'kysely';
import type { RowKey, Sql, Table } from './sql.js';

// For jobs and transactions. A resolver reads through a loader.

export async function selectById<Row>(
  database: Sql,
  { name, columns }: Table,
  { shopId, id }: RowKey,
  locking = sql``,
): Promise<Row | undefined> {
  const { rows } = await sql<Row>`
    select ${columns} from ${sql.table(name)} where shop_id = ${shopId} and id = ${id} ${locking}
  `.execute(database);
  return rows[0];
}

/** Oldest first. */
export async function selectOfOrder<Row>(
  database: Sql,
  { name, columns }: Table,
  { shopId, id }: RowKey,
): Promise<Row[]> {
  const { rows } = await sql<Row>`
    select ${columns} from ${sql.table(name)} where shop_id = ${shopId} and order_id = ${id}
    order by create_time
  `.execute(database);
  return rows;
}
