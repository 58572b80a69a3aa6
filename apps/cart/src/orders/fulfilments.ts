import { sql } from 'kysely';
import type { ProductService } from '../catalog/product-service.js';
import { fulfillReservations } from '../catalog/stock.js';
import type { Sql } from '../sql.js';

/** Gives how many were reported. Two replicas may report the same order, which is harmless. */
export async function reportFulfilments(
  database: Sql,
  productService: ProductService,
  limit: number,
): Promise<number> {
  const { rows } = await sql<{ shopId: string; ids: string[] }>`
    select shop_id as "shopId", array_agg(id) as ids from (
      select shop_id, id from orders where status = 'FULFILLED' and not fulfilment_reported
      order by position limit ${limit}
    ) due group by shop_id
  `.execute(database);

  for (const { shopId, ids } of rows) {
    await fulfillReservations(productService, shopId, ids);
    await sql`
      update orders set fulfilment_reported = true where shop_id = ${shopId} and id = any(array(
        select id from orders where shop_id = ${shopId} and id = any(${ids}) for update skip locked
      ))
    `.execute(database);
  }
  return rows.flatMap(({ ids }) => ids).length;
}
