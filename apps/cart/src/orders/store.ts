import { type RawBuilder, sql } from 'kysely';
import { returnUses } from '../discounts/store.js';
import { selectById } from '../select-rows.js';
import type { RowKey, Sql } from '../sql.js';
import { isFinal, returnsStock } from './lifecycle.js';
import type { Order } from './order.js';

export const orderColumns = sql.raw(`
  shop_id as "shopId", id, position, number, owner_id as "ownerId", status, version, lines as "orderLines",
  user_name as "userName", user_mobile as "userMobile", address, email, note,
  shipping_address as "shippingAddress", shipping_rate as "shippingRate",
  discount_code as "discountCode", totals, payment_id as "paymentId", test, refunded, tracking,
  created_at as "createTime", paid_at as "purchaseTime", finished_at as "finishTime"
`);

export const ordersTable = { name: 'orders', columns: orderColumns } as const;

/** Whatever changes an order, its payments' money or its refunds takes its turn here. */
export function withLockedOrder<Result>(
  database: Sql,
  key: RowKey,
  work: (transaction: Sql, order: Order) => Result | Promise<Result>,
): Promise<Result> {
  return database.transaction().execute(async (transaction) => {
    const order = await selectById<Order>(transaction, ordersTable, key, sql`for no key update`);
    return work(transaction, order as Order);
  });
}

/** Refunds of an unwanted payment beside the order's own do not count. */
const sumOfRefunds = (paymentId: string | null): RawBuilder<unknown> => sql`(
  select coalesce(sum(amount), 0) from refunds
  where shop_id = orders.shop_id and order_id = orders.id and status <> 'FAILED'
    and payment_id is not distinct from ${paymentId}
)`;

/** For a locked order. Also gives back stock and a code's use, if a new status calls for it. */
export async function updateOrder(
  transaction: Sql,
  order: Order,
  change: Partial<Pick<Order, 'status' | 'paymentId' | 'test' | 'tracking'>>,
): Promise<Order> {
  const { status, paymentId, test, tracking = order.tracking } = { ...order, ...change };
  const ends = status !== order.status && returnsStock(status);
  const { rows } = await sql<Order>`
    with changed as (
      update orders set
        status = ${status}, payment_id = ${paymentId}, test = ${test}, tracking = ${tracking},
        refunded = ${sumOfRefunds(paymentId)},
        version = version + 1,
        paid_at = coalesce(paid_at, case when ${status === 'PAID'} then now() end),
        finished_at = coalesce(finished_at, case when ${isFinal(status)} then now() end)
      where shop_id = ${order.shopId} and id = ${order.id}
      returning *
    ), released as (
      insert into stock_releases (shop_id, order_id, cart_id)
      select shop_id, id, cart_id from changed where ${ends}
    ), returned as (${returnUses(sql`changed where ${ends}`)})
    select ${orderColumns} from changed
  `.execute(transaction);
  return rows[0] as Order;
}

/** Gives its subscribers an event. */
export async function announceOrder(database: Sql, { shopId, id }: RowKey): Promise<void> {
  await sql`
    update orders set version = version + 1 where shop_id = ${shopId} and id = ${id}
  `.execute(database);
}

/** For a locked order. */
export async function recountRefunds(transaction: Sql, order: Order): Promise<void> {
  const refunded = sumOfRefunds(order.paymentId);
  await sql`
    update orders set refunded = ${refunded}, version = version + 1
    where shop_id = ${order.shopId} and id = ${order.id} and refunded <> ${refunded}
  `.execute(transaction);
}

/**
 * Also gives back their stock and their uses of codes, and gives how many were closed. An order waits
 * for a bank debit, and for an hour while a provider cannot say whether it was paid.
 */
export async function closeUnpaidOrders(
  database: Sql,
  unpaidSeconds: number,
  limit: number,
): Promise<number> {
  const oldest = sql`now() - make_interval(secs => ${unpaidSeconds})`;
  const { numAffectedRows } = await sql`
    with closed as (
      update orders set status = 'CLOSED', version = version + 1, finished_at = now()
      where ctid = any(array(
        select ctid from orders
        where status = 'OPEN' and created_at < ${oldest} and not exists (
          select from payments
          where shop_id = orders.shop_id and order_id = orders.id and status = 'PENDING'
            and reference is not null and (processing or created_at > ${oldest} - interval '1 hour')
        )
        order by created_at limit ${limit} for update skip locked
      ))
      returning shop_id, id, cart_id, discount_id
    ), returned as (${returnUses(sql`closed`)})
    insert into stock_releases (shop_id, order_id, cart_id) select shop_id, id, cart_id from closed
  `.execute(database);
  return Number(numAffectedRows);
}
