import { openDatabase } from '@pannier/database';
import type { CatalogSql, CatalogTables } from './tables.js';

/** For long work, which must not hold one of the connections that serve shoppers. */
export async function withOwnConnection(
  url: string,
  work: (database: CatalogSql) => Promise<unknown>,
): Promise<void> {
  const database = await openDatabase<CatalogTables>({ url, schema: 'product', maxConnections: 1 });
  try {
    await work(database.sql);
  } finally {
    await database.close();
  }
}
