import { type Caller, runEach } from '@pannier/graphql-server';
import { sql } from 'kysely';
import type { ProductService } from '../catalog/product-service.js';
import { releaseStock } from '../catalog/stock.js';
import type { RowKey, Sql } from '../sql.js';

const RETRY_SECONDS = 2;

/** Sends a recorded release. The record goes only once the product service has answered. */
export async function returnStock(
  database: Sql,
  productService: ProductService,
  order: RowKey,
  caller?: Caller,
): Promise<void> {
  await releaseStock(productService, order, caller);
  await sql`
    delete from stock_releases where shop_id = ${order.shopId} and order_id = ${order.id}
  `.execute(database);
}

/**
 * Gives how many were due. Putting each off before it is sent keeps replicas from sending the same
 * ones, which would be harmless but wasteful, and moves one that fails to the back of the queue.
 */
export async function returnDueStock(
  database: Sql,
  productService: ProductService,
  limit: number,
): Promise<number> {
  const { rows } = await sql<RowKey>`
    update stock_releases set due_at = now() + make_interval(secs => ${RETRY_SECONDS})
    where ctid = any(array(
      select ctid from stock_releases where due_at <= now()
      order by due_at limit ${limit} for update skip locked
    ))
    returning shop_id as "shopId", order_id as id
  `.execute(database);
  return runEach(rows, (order) => returnStock(database, productService, order));
}
