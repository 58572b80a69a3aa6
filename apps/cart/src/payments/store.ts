import { sql } from 'kysely';
import type { Sql } from '../sql.js';
import type { Payment, PaymentState } from './payment.js';

const columns = sql.raw(`
  shop_id as "shopId", id, order_id as "orderId", provider, amount, request, status, processing,
  reference, url, charge, create_time as "createTime"
`);

export const paymentsTable = { name: 'payments', columns } as const;

export async function insertPayment(
  database: Sql,
  payment: Pick<Payment, 'shopId' | 'id' | 'orderId' | 'provider' | 'amount'> & Partial<Payment>,
): Promise<Payment> {
  const { shopId, id, orderId, provider, amount, request = null, status = 'PENDING' } = payment;
  const { rows } = await sql<Payment>`
    insert into payments (shop_id, id, order_id, provider, amount, request, status)
    values (${shopId}, ${id}, ${orderId}, ${provider}, ${amount}, ${request}, ${status})
    returning ${columns}
  `.execute(database);
  return rows[0] as Payment;
}

/**
 * Answers come late and out of order, so a payment only moves on, and money counts whenever it
 * comes. A start that failed does not undo one that worked meanwhile.
 */
export async function updatePayment(
  database: Sql,
  { shopId, id, reference: known }: Payment,
  { status, processing = false, reference = null, url = null, charge = null }: PaymentState,
): Promise<Payment | undefined> {
  const { rows } = await sql<Payment>`
    update payments set
      status = ${status}, processing = processing or ${processing},
      reference = coalesce(reference, ${reference}), url = coalesce(url, ${url}),
      charge = coalesce(${charge}, charge)
    where shop_id = ${shopId} and id = ${id}
      and (status = 'PENDING' or status <> 'SUCCEEDED' and ${status === 'SUCCEEDED'})
      and (reference is null or ${(known ?? reference) !== null})
    returning ${columns}
  `.execute(database);
  return rows[0];
}

/**
 * Puts each off by an eighth of the time since it began or became overdue, but not past its order's
 * deadline, and gives it up after 60 days. `isOver` says that its order waits for it no longer.
 */
export async function claimDuePayments(
  database: Sql,
  unpaidSeconds: number,
  limit: number,
): Promise<(Payment & { isOver: boolean })[]> {
  const { rows } = await sql<Payment & { isOver: boolean }>`
    update payments set
      status = case when create_time < now() - interval '60 days' then 'EXPIRED' else status end,
      due_at = least(
        case when deadline > now() then deadline end,
        now() + least(interval '1 hour', greatest(interval '2 seconds',
          (now() - case when deadline > now() then create_time else deadline end) / 8))
      )
    from (
      select locked, status = 'OPEN' as is_open,
        created_at + make_interval(secs => ${unpaidSeconds}) as deadline
      from (
        select ctid as locked, shop_id, order_id as id from payments
        where status = 'PENDING' and due_at <= now()
        order by due_at limit ${limit} for update skip locked
      ) claimed join orders using (shop_id, id)
    ) due
    where ctid = locked
    returning ${columns}, deadline <= now() or not is_open as "isOver"
  `.execute(database);
  return rows;
}
