import type { Catalog } from './tables.js';

export function inTransaction<Result>(
  { database, shopId }: Catalog,
  work: (transaction: Catalog) => Promise<Result>,
): Promise<Result> {
  return database.transaction().execute((transaction) => work({ database: transaction, shopId }));
}
