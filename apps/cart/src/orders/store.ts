import { sql } from 'kysely';
import { returnUses } from '../discounts/store.js';
import type { Sql } from '../sql.js';
import { isFinal, returnsStock } from './lifecycle.js';
import type { Order, OrderStatus } from './order.js';

export const orderColumns = sql.raw(`
  shop_id as "shopId", id, position, owner_id as "ownerId", status, version, lines as "orderLines",
  user_name as "userName", user_mobile as "userMobile", address, email, note,
  shipping_address as "shippingAddress", shipping_rate as "shippingRate",
  discount_code as "discountCode", totals,
  created_at as "createTime", paid_at as "purchaseTime", finished_at as "finishTime"
`);

export const ordersTable = { name: 'orders', columns: orderColumns } as const;

interface OrderFilter {
  shopId: string;
  customerId: string | undefined;
  status: OrderStatus | undefined;
  beforePosition: number;
}

/** The planner is not shown the limit, or it would sort all of a shop that it takes for a small one. */
export async function selectNewestOrders(
  database: Sql,
  { shopId, customerId, status, beforePosition }: OrderFilter,
  limit: number,
): Promise<Order[]> {
  const { rows } = await sql<Order>`
    select ${orderColumns} from orders
    where shop_id = ${shopId} and position < ${beforePosition}
      ${customerId === undefined ? sql`` : sql`and customer_id = ${customerId}`}
      ${status === undefined ? sql`` : sql`and status = ${status}`}
    order by position desc limit (select ${limit}::integer)
  `.execute(database);
  return rows;
}

/** Also gives back stock and a code's use, if the status calls for it. Gives nothing if `order` is out of date. */
export async function updateStatus(
  database: Sql,
  order: Order,
  status: OrderStatus,
): Promise<Order | undefined> {
  const { rows } = await sql<Order>`
    with changed as (
      update orders set
        status = ${status},
        version = version + 1,
        paid_at = case when ${status === 'PAID'} then now() else paid_at end,
        finished_at = case when ${isFinal(status)} then now() end
      where shop_id = ${order.shopId} and id = ${order.id} and version = ${order.version}
      returning *
    ), released as (
      insert into stock_releases (shop_id, order_id, cart_id)
      select shop_id, id, cart_id from changed where ${returnsStock(status)}
    ), returned as (${returnUses(sql`changed where ${returnsStock(status)}`)})
    select ${orderColumns} from changed
  `.execute(database);
  return rows[0];
}

/** Also gives back their stock and their uses of codes, and gives how many were closed. */
export async function closeUnpaidOrders(
  database: Sql,
  unpaidSeconds: number,
  limit: number,
): Promise<number> {
  const { numAffectedRows } = await sql`
    with closed as (
      update orders set status = 'CLOSED', version = version + 1, finished_at = now()
      where ctid = any(array(
        select ctid from orders
        where status = 'OPEN' and created_at < now() - make_interval(secs => ${unpaidSeconds})
        order by created_at limit ${limit} for update skip locked
      ))
      returning shop_id, id, cart_id, discount_id
    ), returned as (${returnUses(sql`closed`)})
    insert into stock_releases (shop_id, order_id, cart_id) select shop_id, id, cart_id from closed
  `.execute(database);
  return Number(numAffectedRows);
}
