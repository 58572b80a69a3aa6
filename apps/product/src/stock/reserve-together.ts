import { fromKey, type Placed, toKey, wanted } from '@pannier/database';
import { sql } from 'kysely';
import type { CatalogSql } from '../catalog/tables.js';
import type { Reservation, ReservationRequest } from './reservations.js';

export interface KeyedRequest extends ReservationRequest {
  /** Names the shop and the order. */
  readonly key: string;
}

/**
 * Makes, in one statement, those of the reservations that are beyond doubt: new, at the right total,
 * and of SKUs that nobody else is changing and whose stock is enough for all who ask here. It waits
 * for no lock and refuses nothing. The rest are left to `reserveStock`, whose result this matches.
 */
export async function reserveTogether(
  database: CatalogSql,
  requests: readonly KeyedRequest[],
): Promise<Placed<Reservation>[]> {
  const lines = requests.flatMap(({ key, lines: own }, index) => {
    const [shopId] = fromKey(key);
    return own.map(({ skuId, quantity }) => ({
      key: toKey(shopId, skuId),
      quantity,
      of: index + 1,
    }));
  });
  const { rows } = await sql<Placed<Reservation>>`
    with line as materialized (
      select *, coalesce(
        is_free and (is_unlimited or stock >= sum(quantity) over (partition by address)), false
      ) as is_granted
      from (
        select place, id,
          (${lines.map((line) => line.of)}::integer[])[place] as request,
          (${lines.map((line) => line.quantity)}::integer[])[place] as quantity,
          sku.*
        from ${wanted(lines.map((line) => line.key))} left join lateral (${lockSku}) sku on true
      ) asked
    ), granted as materialized (
      select place, shop_id, order_id, lines
      from (
        select request as place, sum(price::numeric * quantity) as total, jsonb_agg(jsonb_build_object(
          'skuId', id, 'quantity', quantity, 'productId', product_id, 'title', title, 'code', code,
          'options', options, 'price', price, 'taxClass', tax_class, 'stock', stock, 'problem', null
        ) order by place) as lines
        from line group by request having every(is_granted)
      ) whole join ${wanted(
        requests.map(({ key }) => key),
        'order_id',
      )} using (place)
      where total = (${requests.map(({ total }) => total)}::bigint[])[place]
    ), inserted as (
      insert into stock_reservations (shop_id, order_id, status, lines)
      select shop_id, order_id, 'HELD', lines from granted
      where pg_try_advisory_xact_lock(hashtext('pannier stock'), hashtext(order_id))
        -- A conflict with an older row would wait for whoever is fulfilling it.
        and not exists (
          select from stock_reservations
          where (shop_id, order_id) = (granted.shop_id, granted.order_id) offset 0
        )
      on conflict do nothing returning shop_id, order_id, status
    ), made as materialized (
      select place, status, lines from inserted join granted using (shop_id, order_id)
    ), taken as (
      update skus set stock = stock - quantity, held = held + quantity
      from (
        select address, sum(quantity) as quantity from line
        where stock is not null and request = any(array(select place from made)) group by address
      ) sold
      where ctid = address
    )
    select * from made`.execute(database);
  return rows;
}

/**
 * Locks the SKU of `wanted` if its stock is tracked. One that has changed since the statement began
 * lies at another address, and counts as not free.
 */
const lockSku = sql`
  select sku.ctid as address, product_id, title, code, options, sku.price, tax_class, stock,
    stock is null or sells_past_zero as is_unlimited,
    case when stock is null then true else sku.ctid = (
      select ctid from skus where ctid = sku.ctid for no key update skip locked
    ) end as is_free
  from skus sku join products product on (product.shop_id, product.id) = (sku.shop_id, product_id)
  where (sku.shop_id, sku.id) = (wanted.shop_id, wanted.id) and not (sku.hidden or product.hidden)
  limit 1`;
