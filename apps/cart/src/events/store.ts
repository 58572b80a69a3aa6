import { wanted } from '@pannier/database';
import { sql } from 'kysely';
import type { RowKey, Sql, Table } from '../sql.js';

/** One version of a cart or an order. */
export interface Snapshot extends RowKey {
  readonly version: number;
}

/** How long a replica may be cut off from the database and still lose no event. */
const RETENTION_SECONDS = 600;

/** How many events a subscriber may fall behind. */
export const MAX_BACKLOG = 1000;

/** Turns on the events of a row, and gives a version after which every change has one. */
export async function watch(
  database: Sql,
  table: Table,
  { shopId, id }: RowKey,
): Promise<number | undefined> {
  const name = sql.table(table.name);
  const isRow = sql`shop_id = ${shopId} and id = ${id}`;
  await sql`update ${name} set watched = true where ${isRow} and not watched`.execute(database);
  const { rows } = await sql<Snapshot>`select version from ${name} where ${isRow}`.execute(
    database,
  );
  return rows[0]?.version;
}

/**
 * Gives each subject's later events, oldest first, and then the subject as it stands. So one that
 * was removed gives nothing, and events that are no longer kept show as a jump in the versions.
 */
export async function selectSince<Subject extends Snapshot>(
  database: Sql,
  table: Table,
  seen: readonly { key: string; version: number }[],
): Promise<Subject[]> {
  const keys = seen.map(({ key }) => key);
  const versions = seen.map(({ version }) => version);
  const { rows } = await sql<Subject>`
    select ${table.columns} from (
      select past.*
      from ${wanted(keys)} join ${sql.table(table.name)} subject using (shop_id, id),
      lateral (
        (
          select snapshot from events
          where shop_id = subject.shop_id and subject_id = subject.id
            and version > (${versions}::integer[])[place]
          order by events.version limit ${MAX_BACKLOG}
        )
        union all select to_jsonb(subject)
      ) event,
      jsonb_populate_record(subject, event.snapshot) past
    ) history
    order by version
  `.execute(database);
  return rows;
}

export async function removeOldEvents(database: Sql, limit: number): Promise<number> {
  const { numAffectedRows } = await sql`
    delete from events where ctid = any(array(
      select ctid from events where created_at < now() - make_interval(secs => ${RETENTION_SECONDS})
      order by created_at limit ${limit} for update skip locked
    ))
  `.execute(database);
  return Number(numAffectedRows);
}
