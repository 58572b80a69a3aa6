import { boundedList, checkInput, refuse, requireAdmin } from '@pannier/graphql-server';
import { z } from 'zod';
import type { Context } from '../context.js';
import type { RefundInput } from '../generated/resolvers.js';
import { orElse, requiredLine } from '../input-rules.js';
import { recordRefundNotices } from '../notices/store.js';
import { requireOrder } from '../orders/find-order.js';
import type { Order } from '../orders/order.js';
import { recountRefunds, withLockedOrder } from '../orders/store.js';
import { selectOfOrder } from '../select-rows.js';
import { planRefund } from './plan-refund.js';
import type { Refund } from './refund.js';
import { insertRefund, refundsTable } from './store.js';
import { sendRefund } from './sync-refund.js';

const aboveZero = z.number().positive('should be above zero');
const lineRules = boundedList(z.object({ skuId: z.string(), quantity: aboveZero }), 250).refine(
  (lines) => new Set(lines.map(({ skuId }) => skuId)).size === lines.length,
  'has a SKU twice',
);
const inputRules = z
  .object({
    key: requiredLine(200),
    lines: orElse(lineRules, []),
    shipping: orElse(z.boolean(), false),
    amount: orElse(aboveZero, null),
    restock: orElse(z.boolean(), false),
  })
  .refine(
    ({ lines, shipping, amount }) => (lines.length > 0 || shipping) === (amount === null),
    'should have "amount" alone, or else "lines", "shipping" or both',
  )
  .refine(({ lines, restock }) => !restock || lines.length > 0, {
    path: ['restock'],
    error: 'needs "lines"',
  });

export async function refundOrder(context: Context, input: RefundInput): Promise<Order> {
  const { service, sql, caller } = context;
  requireAdmin(caller.identity, 'refund an order');
  const { key, ...request } = checkInput(inputRules, input, 'input');
  const found = await requireOrder(context, input.orderId);

  const recorded = await withLockedOrder(sql, found, async (transaction, order) => {
    const earlier = await selectOfOrder<Refund>(transaction, refundsTable, order);
    const repeated = earlier.find((refund) => refund.key === key);
    if (repeated) return repeated;
    const { status, paymentId } = order;
    if (order.purchaseTime === null && paymentId === null) {
      throw refuse('INVALID_STATE', 'This order was not paid, so it has no refund.', { status });
    }
    const plan = planRefund(order, earlier, request, caller.currency);
    const reason = 'REQUESTED';
    const refund = await insertRefund(transaction, order, { ...plan, reason, key, paymentId });
    await recountRefunds(transaction, order);
    await recordRefundNotices(transaction, refund);
    return refund;
  });

  const { status, failure } = await sendRefund(service, recorded);
  if (status === 'FAILED') {
    throw refuse('INVALID_STATE', `This refund failed, and another needs a new key: ${failure}`);
  }
  return requireOrder(context, found.id);
}
