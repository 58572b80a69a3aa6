import { notify } from '@pannier/database';
import { type RawBuilder, sql } from 'kysely';
import { nextVersion } from '../catalog/changes.js';
import type { Catalog, CatalogSql } from '../catalog/tables.js';

export const shopsChannel = 'pannier_shops';

/** It fits in a notification. */
export interface ShopRow {
  readonly id: string;
  /** Null for the default shop, until it is given one. */
  readonly name: string | null;
  /** Null for the default shop. */
  readonly currency: string | null;
  readonly domains: readonly string[];
  readonly closed: boolean;
  readonly removed: boolean;
  readonly stripeAccount: string | null;
  readonly version: number;
}

/** What is undefined keeps its value. */
export interface ShopChange {
  readonly name?: string | null;
  readonly domains?: readonly string[];
  readonly closed?: boolean;
  readonly removed?: true;
  readonly stripeAccount?: string | null;
}

export interface ShopListing {
  /** A handle. */
  readonly after?: string;
  readonly search?: string;
  /** What the default shop is called while it has no name of its own. */
  readonly defaultName?: string;
  readonly limit: number;
}

const columns = sql`
  shop_id as id, name, currency, closed, removed, stripe_account as "stripeAccount", version,
  to_json(array(
    select domain from shop_domains where shop_id = shops.shop_id order by position
  )) as domains`;

export async function readShop({ database, shopId }: Catalog): Promise<ShopRow | undefined> {
  const { rows } = await sql<ShopRow>`
    select ${columns} from shops where shop_id = ${shopId}`.execute(database);
  return rows[0];
}

/** By handle. Removed shops are among them unless there is a `search`, which may be empty. */
export async function selectShops(
  database: CatalogSql,
  { after = '', search, defaultName = '', limit }: ShopListing,
): Promise<ShopRow[]> {
  const holds = (text: RawBuilder<unknown>): RawBuilder<boolean> =>
    sql`strpos(lower(${text}), lower(${search})) > 0`;
  const isFound = sql`not removed and (
    ${holds(sql`shop_id`)} or ${holds(sql`coalesce(name, ${defaultName})`)}
    or shop_id in (select shop_id from shop_domains where ${holds(sql`domain`)})
  )`;
  const { rows } = await sql<ShopRow>`
    select ${columns} from shops
    where shop_id > ${after} and ${search === undefined ? sql`true` : isFound}
    order by shop_id limit ${limit}`.execute(database);
  return rows;
}

/** False when the handle is taken. */
export async function insertShop(
  { database, shopId }: Catalog,
  currency: string,
): Promise<boolean> {
  const { numAffectedRows } = await sql`
    insert into shops (shop_id, currency) values (${shopId}, ${currency}) on conflict do nothing
  `.execute(database);
  return numAffectedRows === 1n;
}

/** Locks the shop's row. False when it was removed. */
export async function updateShopRow(
  { database, shopId }: Catalog,
  change: ShopChange,
): Promise<boolean> {
  const { name, closed, removed, stripeAccount: stripe_account } = change;
  const changes = Object.entries({ name, closed, removed, stripe_account })
    .filter(([, value]) => value !== undefined)
    .map(([column, value]) => sql`${sql.ref(column)} = ${value}`);
  const { numAffectedRows } = await sql`
    update shops set ${sql.join([...changes, sql`version = ${nextVersion}`])}
    where shop_id = ${shopId} and not removed`.execute(database);
  return numAffectedRows === 1n;
}

/** Leaves out those that are another shop's. */
export async function replaceDomains(
  { database, shopId }: Catalog,
  domains: readonly string[],
): Promise<void> {
  await sql`delete from shop_domains where shop_id = ${shopId}`.execute(database);
  await sql`
    insert into shop_domains (shop_id, domain, position)
    select ${shopId}, * from unnest(${domains}::text[]) with ordinality order by 2
    on conflict do nothing`.execute(database);
}

export function announceShop(database: CatalogSql, shop: ShopRow): Promise<void> {
  return notify(database, shopsChannel, JSON.stringify(shop));
}
