import { fromKey } from '@pannier/database';
import { sql } from 'kysely';
import type { Order } from '../orders/order.js';
import { orderColumns } from '../orders/store.js';
import type { Refund } from '../refunds/refund.js';
import type { Sql } from '../sql.js';
import { MAIL, type Notice, type Outcome } from './notice.js';

/** Triggers record the notices of an order's other changes. */
export async function recordRefundNotices(transaction: Sql, refund: Refund): Promise<void> {
  const { shopId, orderId, status, id, reason, amount, lines, shipping } = refund;
  if (status === 'PENDING') return;
  const event = status === 'SUCCEEDED' ? 'order.refunded' : 'order.refund_failed';
  await sql`
    select record_notices(orders, ${event}, ${{ id, reason, amount, lines, shipping }})
    from orders where shop_id = ${shopId} and id = ${orderId}
  `.execute(transaction);
}

/** The keys of the receivers that something is due for, the longest waiting first. */
export async function selectDueReceivers(
  database: Sql,
  busyKeys: readonly string[],
  limit: number,
): Promise<string[]> {
  const { rows } = await sql<{ key: string }>`
    select key from (
      select shop_id || '/' || receiver as key, min(due_at) as due_at from notices
      where status = 'PENDING' and due_at <= now() group by shop_id, receiver
    ) due where key <> all(${busyKeys}) order by due_at limit ${limit}
  `.execute(database);
  return rows.map(({ key }) => key);
}

/**
 * Puts each off by a lease. It takes at most one for each order, so that they go out in turn. A mail
 * also waits for an earlier one that failed, since a shopper cannot sort them by version.
 */
export async function claimNotices(
  database: Sql,
  receiverKey: string,
  { limit, leaseSeconds }: { limit: number; leaseSeconds: number },
): Promise<Notice[]> {
  const [shopId, receiver] = fromKey(receiverKey);
  const { rows } = await sql<Order & { notice: Notice; noticeTime: Date }>`
    with claimed as (
      update notices
      set attempts = attempts + 1, due_at = now() + make_interval(secs => ${leaseSeconds})
      where ctid = any(array(
        select distinct on (order_id) address from (
          select ctid as address, order_id, position from notices notice
          where shop_id = ${shopId} and receiver = ${receiver}
            and status = 'PENDING' and due_at <= now() and not exists (
              select from notices
              where (shop_id, receiver, order_id) = (notice.shop_id, notice.receiver, notice.order_id)
                and receiver = ${sql.lit(MAIL)} and status = 'PENDING' and position < notice.position
            )
          order by due_at, position limit ${limit} for update skip locked
        ) due order by order_id, position
      ))
      returning snapshot, created_at as notice_time,
        json_build_object('id', id, 'event', event, 'refund', refund) as notice
    )
    select notice, notice_time as "noticeTime", ${orderColumns}
    from claimed, jsonb_populate_record(null::orders, snapshot)
  `.execute(database);
  return rows.map(({ notice, noticeTime: createTime, ...order }) => ({
    ...notice,
    shopId,
    createTime,
    order,
  }));
}

/** The waits double from 2 seconds to 4 hours, and the tries end after three days. */
export async function recordOutcome(
  database: Sql,
  { shopId, id }: Notice,
  { responseStatus, failure }: Outcome,
): Promise<void> {
  await sql`
    update notices set response_status = ${responseStatus ?? null}, failure = ${failure ?? null},
      status = case
        when ${failure === undefined} then 'DELIVERED'
        when queued_at < now() - interval '3 days' then 'FAILED' else 'PENDING'
      end,
      due_at = now() + least(interval '1 second' * 2 ^ least(attempts, 20), interval '4 hours')
    where shop_id = ${shopId} and id = ${id} and status = 'PENDING'
  `.execute(database);
}

export async function dropNotices(database: Sql, receiverKey: string): Promise<void> {
  const [shopId, receiver] = fromKey(receiverKey);
  await sql`delete from notices where shop_id = ${shopId} and receiver = ${receiver}`.execute(
    database,
  );
}

export async function removeOldNotices(database: Sql, limit: number): Promise<number> {
  const { numAffectedRows } = await sql`
    delete from notices where ctid = any(array(
      select ctid from notices where status <> 'PENDING' and queued_at < now() - interval '14 days'
      order by queued_at limit ${limit} for update skip locked
    ))
  `.execute(database);
  return Number(numAffectedRows);
}
