import { sql } from 'kysely';
import { createId } from '../create-id.js';
import type { RowKey, Sql } from '../sql.js';
import type { Refund, RefundState } from './refund.js';

const columns = sql.raw(`
  shop_id as "shopId", id, order_id as "orderId", payment_id as "paymentId", key, reason, amount,
  lines, shipping, restock, restock_due as "restockDue", status, attempt, reference, failure,
  create_time as "createTime"
`);

export const refundsTable = { name: 'refunds', columns } as const;

/** One with no money for a provider to move has succeeded at once. */
export async function insertRefund(
  transaction: Sql,
  order: RowKey,
  refund: Pick<Refund, 'reason' | 'paymentId' | 'amount'> & Partial<Refund>,
): Promise<Refund> {
  const { reason, amount, key = null, lines = [], shipping = false, restock = null } = refund;
  const paymentId = amount > 0 ? refund.paymentId : null;
  const { rows } = await sql<Refund>`
    insert into refunds (
      shop_id, id, order_id, payment_id, key, reason, amount, lines, shipping, restock, restock_due,
      status
    ) values (
      ${order.shopId}, ${createId()}, ${order.id}, ${paymentId}, ${key}, ${reason}, ${amount},
      ${JSON.stringify(lines)}, ${shipping}, ${restock && JSON.stringify(restock)},
      ${Boolean(restock?.length)}, ${paymentId === null ? 'SUCCEEDED' : 'PENDING'}
    )
    returning ${columns}
  `.execute(transaction);
  return rows[0] as Refund;
}

/** One that the provider refused outright puts nothing back on sale. */
export async function updateRefund(
  transaction: Sql,
  { shopId, id }: RowKey,
  { status, reference = null, failure = null }: RefundState,
): Promise<Refund> {
  const keepsRestock = sql`(${status !== 'FAILED'} or reference is not null)`;
  const { rows } = await sql<Refund>`
    update refunds set status = ${status}, reference = ${reference}, failure = ${failure},
      restock = case when ${keepsRestock} then restock end,
      restock_due = restock_due and ${keepsRestock}
    where shop_id = ${shopId} and id = ${id}
    returning ${columns}
  `.execute(transaction);
  return rows[0] as Refund;
}

export async function renewKey(database: Sql, { shopId, id, attempt }: Refund): Promise<void> {
  await sql`
    update refunds set attempt = attempt + 1
    where shop_id = ${shopId} and id = ${id} and attempt = ${attempt}
  `.execute(database);
}

export async function markRestocked(database: Sql, { shopId, id }: RowKey): Promise<void> {
  await sql`
    update refunds set restock_due = false where shop_id = ${shopId} and id = ${id}
  `.execute(database);
}

/** Puts each off by an eighth of its age. One that succeeded can fail for 30 days, and waits its age. */
export async function claimDueRefunds(database: Sql, limit: number): Promise<Refund[]> {
  const age = sql`(now() - create_time)`;
  const { rows } = await sql<Refund>`
    update refunds set due_at = now() + case
      when status = 'PENDING' or restock_due
        then least(interval '1 hour', greatest(interval '2 seconds', ${age} / 8))
      when status = 'SUCCEEDED' and payment_id is not null and ${age} < interval '30 days' then ${age}
    end
    where ctid = any(array(
      select ctid from refunds where due_at <= now()
      order by due_at limit ${limit} for update skip locked
    ))
    returning ${columns}
  `.execute(database);
  return rows;
}
