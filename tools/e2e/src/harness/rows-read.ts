import { eventually, type TestDatabase } from '@pannier/testing';

type Database = Pick<TestDatabase, 'query'>;

/** A connection hands in the last of its counts when it ends. */
export function untilServicesLeave(database: Database): Promise<void> {
  return eventually(async () => {
    const others = await database.query(`
      select from pg_stat_activity
      where datname = current_database() and application_name like 'pannier%'`);
    if (others.length > 0) throw new Error('A service is still connected.');
  });
}

/** The rows and index entries that have been read of catalogs, carts and orders, by PostgreSQL's count. */
export async function countRowsRead(database: Database): Promise<number> {
  await untilServicesLeave(database);
  const [row] = await database.query<{ count: number }>(`
    select sum(count)::int as count from (
      select relname, seq_tup_read as count from pg_stat_user_tables
      union all select relname, idx_tup_read from pg_stat_user_indexes
    ) counts where relname not in ('shops', 'shop_domains', 'migrations', 'fixed_settings')`);
  return row?.count ?? Number.NaN;
}
