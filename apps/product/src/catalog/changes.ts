import { notify } from '@pannier/database';
import { sql } from 'kysely';
import { type ChangedProducts, refreshCategoryListings } from './category-listings.js';
import type { CatalogSql } from './tables.js';

export const catalogChannel = 'pannier_catalog';

/** A notification holds 8,000 bytes. */
const mostIdsInNotification = 200;

export interface CatalogChange {
  /** Versions rise in the order of commits. */
  version: number;
  changed: ChangedProducts;
}

/**
 * The first step of a transaction that writes products or categories. Such writers take turns, so
 * they cannot deadlock, and what one has checked still holds when it writes. Readers and checkouts
 * do not wait for this lock.
 */
export async function lockCatalog(transaction: CatalogSql): Promise<void> {
  await sql`select pg_advisory_xact_lock(hashtext('pannier catalog'))`.execute(transaction);
}

/**
 * The last step of a transaction that wrote products or categories: it updates the category
 * listings and tells every replica, on commit, which cached values are old. A change of stock needs
 * none of this, since SKUs are not cached.
 */
export async function recordChange(
  transaction: CatalogSql,
  changed: ChangedProducts,
): Promise<CatalogChange> {
  await refreshCategoryListings(transaction, changed);
  return announceChange(
    transaction,
    changed.length > mostIdsInNotification ? 'everything' : changed,
  );
}

/** Taking the clock as a floor keeps versions from being used twice after a backup is restored. */
export async function announceChange(
  transaction: CatalogSql,
  changed: ChangedProducts,
): Promise<CatalogChange> {
  const { version } = await transaction
    .updateTable('catalog_version')
    .set({
      version: sql`greatest(version + 1, (extract(epoch from clock_timestamp()) * 1000)::bigint)`,
    })
    .returning('version')
    .executeTakeFirstOrThrow();
  const change: CatalogChange = { version, changed };
  await notify(transaction, catalogChannel, JSON.stringify(change));
  return change;
}
