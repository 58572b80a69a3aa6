import { type Catalog, fulfillReservations } from '@pannier/product/import';
import { sql } from 'kysely';

const BATCH_SIZE = 500;

/**
 * Tells the catalog of the fulfilled orders that the cart service has not reported, so that they do
 * not count as held: the shop may be stopped, and 0.1.0 reported none. Where the orders are in
 * another database, or closed to this role, only that service can.
 */
export async function settleFulfilments(catalog: Catalog): Promise<void> {
  const { database, shopId } = catalog;
  const readable = await sql<{ hasShops: boolean }>`
    select exists (
      select from pg_attribute where attrelid = pg_class.oid and attname = 'shop_id'
    ) as "hasShops"
    from pg_class join pg_namespace on pg_namespace.oid = relnamespace
    where nspname = 'cart' and relname = 'orders'
      and has_schema_privilege(relnamespace, 'usage') and has_table_privilege(pg_class.oid, 'select')
  `.execute(database);
  if (!readable.rows[0]) return;

  // The cart service may not have migrated its tables yet.
  const isInShop = readable.rows[0].hasShops ? sql`orders.shop_id = ${shopId}` : sql`true`;
  const { rows } = await sql<{ id: string }>`
    select id from product.stock_reservations reservation join cart.orders on id = order_id
    where reservation.shop_id = ${shopId} and ${isInShop}
      and reservation.status = 'HELD' and orders.status = 'FULFILLED'
  `.execute(database);
  const ids = rows.map(({ id }) => id);
  for (let start = 0; start < ids.length; start += BATCH_SIZE) {
    await fulfillReservations(catalog, ids.slice(start, start + BATCH_SIZE));
  }
}
