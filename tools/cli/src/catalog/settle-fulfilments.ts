import { fulfillReservations, type OpenCatalog } from '@pannier/product/import';

const BATCH_SIZE = 500;

/**
 * Tells the catalog of the fulfilled orders that the cart service has not reported, so that they do
 * not count as held: the shop may be stopped, and 0.1.0 reported none. Where the orders are in
 * another database, or closed to this role, only that service can.
 */
export async function settleFulfilments({ database }: OpenCatalog): Promise<void> {
  const readable = await database.pool.query(`
    select from pg_class join pg_namespace on pg_namespace.oid = relnamespace
    where nspname = 'cart' and relname = 'orders'
      and has_schema_privilege(relnamespace, 'usage') and has_table_privilege(pg_class.oid, 'select')
  `);
  if (readable.rows.length === 0) return;

  const { rows } = await database.pool.query<{ id: string }>(`
    select id from product.stock_reservations reservation join cart.orders on id = order_id
    where reservation.status = 'HELD' and orders.status = 'FULFILLED'
  `);
  const ids = rows.map(({ id }) => id);
  for (let start = 0; start < ids.length; start += BATCH_SIZE) {
    await fulfillReservations(database.sql, ids.slice(start, start + BATCH_SIZE));
  }
}
