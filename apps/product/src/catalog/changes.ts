import { notify, type Placed, wanted } from '@pannier/database';
import { refuseShop } from '@pannier/graphql-server';
import { sql } from 'kysely';
import { refreshSearch } from '../search/refresh.js';
import { type ChangedProducts, refreshCategoryListings } from './category-listings.js';
import type { Catalog, CatalogSql } from './tables.js';

export const catalogChannel = 'pannier_catalog';
/** A notification holds 8,000 bytes. */
const mostIdsInNotification = 200;

/** Taking the clock as a floor keeps versions from being used twice after a backup is restored. */
export const nextVersion = sql`
  greatest(version + 1, (extract(epoch from clock_timestamp()) * 1000)::bigint)`;

export interface CatalogChange {
  shopId: string;
  /** A shop's versions rise in the order of commits. */
  version: number;
  changed: ChangedProducts;
}

/**
 * The first step of a transaction that writes products or categories. A shop's writers take turns,
 * so they cannot deadlock, and what one has checked still holds when it writes. Readers, checkouts
 * and other shops do not wait for this lock.
 */
export async function lockCatalog({ database, shopId }: Catalog): Promise<void> {
  const name = `pannier catalog ${shopId}`;
  await sql`select pg_advisory_xact_lock(hashtextextended(${name}, 0))`.execute(database);
}

/**
 * The last step of a transaction that wrote products or categories: it updates what lists and
 * searches read, and tells every replica, on commit, which cached values are old. A change of stock needs
 * none of this, since SKUs are checked at each use.
 */
export async function recordChange(
  catalog: Catalog,
  products: ChangedProducts,
): Promise<CatalogChange> {
  const { database, shopId } = catalog;
  await refreshCategoryListings(catalog, products);
  await refreshSearch(catalog, products);
  const { rows } = await sql<{ version: number }>`
    update shops set version = ${nextVersion} where shop_id = ${shopId} and not removed
    returning version`.execute(database);
  if (!rows[0]) throw refuseShop(shopId);

  const changed = products.length > mostIdsInNotification ? 'everything' : products;
  const change: CatalogChange = { shopId, version: rows[0].version, changed };
  await notify(database, catalogChannel, JSON.stringify(change));
  return change;
}

/** Each key names a shop, and no id. */
export async function readVersions(
  database: CatalogSql,
  keys: readonly string[],
): Promise<Map<string, number>> {
  const { rows } = await sql<Placed<{ version: number }>>`
    select place, version from ${wanted(keys)} join shops using (shop_id)`.execute(database);
  return new Map(rows.map(({ place, version }) => [keys[place - 1] as string, version]));
}
