import { sql } from 'kysely';
import type { Catalog } from '../catalog/tables.js';

/**
 * An order takes nothing from a SKU that is not tracked, yet its units are in the first count of
 * the shelf. This stages them as held, and marks their lines so that a release gives them back.
 * Like a release, it locks orders before any SKU is locked.
 */
export async function holdOrderedUnits(catalog: Catalog): Promise<void> {
  const { shopId } = catalog;
  await sql`
    with counted as (
      select id from staged_skus staged join skus using (id)
      where skus.shop_id = ${shopId}
        and skus.stock is null and staged.stock is not null and staged.sets_stock
    ), orders as (
      select order_id, lines from stock_reservations
      where exists (select from counted) and shop_id = ${shopId} and status = 'HELD' and exists (
        select from jsonb_array_elements(lines) line
        where line->>'skuId' in (select id from counted)
      )
      order by order_id for update
    ), ordered as (
      select order_id, place, line,
        line->>'stock' is null and line->>'skuId' in (select id from counted) as is_taken
      from orders, jsonb_array_elements(lines) with ordinality as listed (line, place)
    ), marked as (
      update stock_reservations set lines = changed.lines from (
        select order_id,
          jsonb_agg(case when is_taken then line || '{"stock": 0}' else line end order by place) as lines
        from ordered group by order_id
      ) changed
      where shop_id = ${shopId} and changed.order_id = stock_reservations.order_id
    )
    update staged_skus set held = taken.quantity from (
      select line->>'skuId' as id, sum((line->>'quantity')::integer) as quantity
      from ordered where is_taken group by 1
    ) taken
    where taken.id = staged_skus.id
  `.execute(catalog.database);
}
