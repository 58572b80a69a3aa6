import { createMutex, type Mutex, refuse } from '@pannier/graphql-server';
import { sql } from 'kysely';
import pg from 'pg';
import type { ChangedProducts } from './category-listings.js';
import { type CatalogChange, lockCatalog, recordChange } from './changes.js';
import { inTransaction } from './in-transaction.js';
import type { Catalog } from './tables.js';

/** Less than a gateway waits, so that no change is made after its client was told of a failure. */
const patienceMs = 7000;
const shortestWaitMs = 200;
const lockNotAvailable = '55P03';

/** Changes products or categories, and says which products it touched. Null if it wrote nothing. */
export type Write = (transaction: Catalog) => Promise<ChangedProducts | null>;

/** Runs `write` in a transaction that holds the catalog's lock. */
export type CatalogWriter = (catalog: Catalog, write: Write) => Promise<void>;

/**
 * Writes queue here and not at the lock, where each would hold a connection: behind a long import,
 * a handful of them would leave none for shoppers.
 */
export function createCatalogWriter(
  withConnection: Mutex,
  onCommit: (change: CatalogChange) => void,
): CatalogWriter {
  const withLock = createMutex();
  return function writeQueued(catalog, write) {
    const deadline = Date.now() + patienceMs;
    return withLock(catalog.shopId, () =>
      withConnection(catalog.shopId, async () => {
        const change = await writeLocked(catalog, write, deadline);
        if (change) onCommit(change);
      }),
    );
  };
}

async function writeLocked(
  catalog: Catalog,
  write: Write,
  deadline: number,
): Promise<CatalogChange | null> {
  const waitMs = Math.max(deadline - Date.now(), shortestWaitMs);
  try {
    return await inTransaction(catalog, async (transaction) => {
      await sql`select set_config('lock_timeout', ${String(waitMs)}, true)`.execute(
        transaction.database,
      );
      await lockCatalog(transaction);
      const changed = await write(transaction);
      return changed && recordChange(transaction, changed);
    });
  } catch (error) {
    if (!(error instanceof pg.DatabaseError) || error.code !== lockNotAvailable) throw error;
    throw refuse(
      'SERVICE_UNAVAILABLE',
      'Another change, such as an import, holds the catalog. Try again when it has finished.',
    );
  }
}
