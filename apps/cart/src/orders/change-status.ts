import { isDeepStrictEqual } from 'node:util';
import { checkInput, refuse, requireAdmin } from '@pannier/graphql-server';
import { z } from 'zod';
import { fulfillReservations } from '../catalog/stock.js';
import type { Context } from '../context.js';
import { optionalLine, unlessBlank, webAddress } from '../input-rules.js';
import { expirePayment } from '../payments/sync-payment.js';
import type { Refund } from '../refunds/refund.js';
import { insertRefund } from '../refunds/store.js';
import { sendRefund } from '../refunds/sync-refund.js';
import type { Sql } from '../sql.js';
import { requireOrder } from './find-order.js';
import { hasBeen, mayBecome } from './lifecycle.js';
import { leftToRefund, type Order, type OrderStatus } from './order.js';
import { returnStock } from './releases.js';
import { updateOrder, withLockedOrder } from './store.js';

const trackingRules = z
  .object({ carrier: optionalLine(100), number: optionalLine(100), url: unlessBlank(webAddress) })
  .transform((tracking) => (Object.values(tracking).some(Boolean) ? tracking : undefined));

export async function markOrderPaid(context: Context, id: string): Promise<Order> {
  requireAdmin(context.caller.identity, 'mark an order as paid');
  return changeOrder(context, id, (transaction, order) =>
    needsChange(context, order, 'PAID')
      ? updateOrder(transaction, order, { status: 'PAID' })
      : order,
  );
}

export async function fulfillOrder(context: Context, id: string, given: unknown): Promise<Order> {
  requireAdmin(context.caller.identity, 'fulfil an order');
  const tracking = checkInput(trackingRules, given ?? {}, 'tracking');
  const found = await requireOrder(context, id);
  const fulfilled = await withLockedOrder(context.sql, found, (transaction, order) => {
    const isCorrection = tracking && !isDeepStrictEqual(tracking, order.tracking);
    return needsChange(context, order, 'FULFILLED') || isCorrection
      ? updateOrder(transaction, order, { status: 'FULFILLED', tracking })
      : order;
  });
  await fulfillReservations(context.service.productService, found.shopId, [id]).catch(() => {
    // The order is fulfilled all the same, and a job reports it until that works.
  });
  return fulfilled;
}

export async function cancelOrder(context: Context, id: string): Promise<Order> {
  const { sql, service, caller } = context;
  let refund: Refund | undefined;
  const cancelled = await changeOrder(context, id, async (transaction, order) => {
    if (!needsChange(context, order, 'CANCELLED')) return order;
    const { paymentId } = order;
    const amount = leftToRefund(order);
    if (paymentId !== null && amount > 0) {
      refund = await insertRefund(transaction, order, { reason: 'CANCELLED', paymentId, amount });
    }
    return updateOrder(transaction, order, { status: 'CANCELLED' });
  });
  // The order is cancelled whatever comes of these. Both are on record, and jobs will send them.
  await Promise.allSettled([
    returnStock(sql, service.productService, cancelled, caller),
    refund && sendRefund(service, refund),
  ]);
  return refund ? requireOrder(context, id) : cancelled;
}

/** First ends the payment that an OPEN order waits for. */
async function changeOrder(
  context: Context,
  id: string,
  change: (transaction: Sql, order: Order) => Order | Promise<Order>,
): Promise<Order> {
  const order = await requireOrder(context, id);
  if (order.status === 'OPEN') await expirePayment(context.service, order);
  return withLockedOrder(context.sql, order, change);
}

/** False if the change was made before. Whoever loses a race is judged by the status that won. */
function needsChange({ caller }: Context, order: Order, next: OrderStatus): boolean {
  const { status } = order;
  if (hasBeen(order, next)) return false;
  if (!mayBecome(order, next)) {
    const message = `This order is ${status}, so it cannot become ${next}.`;
    throw refuse('INVALID_STATE', message, { status });
  }
  if (status === 'PAID') requireAdmin(caller.identity, 'change a paid order');
  return true;
}
