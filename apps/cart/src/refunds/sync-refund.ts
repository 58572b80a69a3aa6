import { within } from '@pannier/graphql-server';
import { restock } from '../catalog/stock.js';
import type { CartService } from '../context.js';
import { recordRefundNotices } from '../notices/store.js';
import type { Order } from '../orders/order.js';
import { ordersTable, recountRefunds, withLockedOrder } from '../orders/store.js';
import type { Payment } from '../payments/payment.js';
import { providerOf } from '../payments/provider.js';
import { paymentsTable } from '../payments/store.js';
import { selectById } from '../select-rows.js';
import type { Refund, RefundState } from './refund.js';
import { markRestocked, refundsTable, renewKey, updateRefund } from './store.js';

/** So that a slow provider does not make a request time out. */
const PATIENCE_MS = 3000;
const STATUSES = ['PENDING', 'SUCCEEDED', 'FAILED'];

/** For a request that has recorded a refund. Whatever goes wrong, a job will send it. */
export function sendRefund(service: CartService, refund: Refund): Promise<Refund> {
  return within(PATIENCE_MS, syncRefund(service, refund), refund).catch(() => refund);
}

/** Makes or reads a refund at its provider, and restocks once that has accepted it. */
export async function syncRefund(service: CartService, stored: Refund): Promise<Refund> {
  const { sql } = service.database;
  const { shopId, paymentId } = stored;
  let refund = stored;
  if (paymentId !== null && stored.status !== 'FAILED') {
    const payment = (await selectById(sql, paymentsTable, { shopId, id: paymentId })) as Payment;
    const state = await providerOf(service.providers, payment).refund(stored, payment);
    if (state.needsNewKey) await renewKey(sql, stored);
    else if (isNews(stored, state)) refund = await recordState(service, stored, state);
  }
  if (refund.restockDue && (refund.reference !== null || refund.status !== 'PENDING')) {
    const order = (await selectById(sql, ordersTable, { shopId, id: refund.orderId })) as Order;
    await restock(service.productService, shopId, {
      refundId: refund.id,
      orderId: order.id,
      lines: refund.restock ?? [],
      isFulfilled: order.status === 'FULFILLED',
    });
    await markRestocked(sql, refund);
  }
  return refund;
}

/** Answers come late and out of order. A refund that exists outweighs a refusal of another call. */
function isNews(refund: Refund, { status, reference = null }: RefundState): boolean {
  if ((refund.reference === null) !== (reference === null)) return reference !== null;
  return STATUSES.indexOf(status) > STATUSES.indexOf(refund.status);
}

function recordState(service: CartService, stale: Refund, state: RefundState): Promise<Refund> {
  const { shopId, orderId: id } = stale;
  return withLockedOrder(service.database.sql, { shopId, id }, async (transaction, order) => {
    const before = (await selectById(transaction, refundsTable, stale)) as Refund;
    if (!isNews(before, state)) return before;
    const refund = await updateRefund(transaction, before, state);
    await recountRefunds(transaction, order);
    if (refund.status !== before.status) await recordRefundNotices(transaction, refund);
    if (refund.status === 'FAILED') {
      service.log.error(
        { shop: shopId, orderNumber: order.number, refundId: refund.id, reason: refund.reason },
        'a refund failed, and the shopper is still owed its money',
      );
    }
    return refund;
  });
}
