import { within } from '@pannier/graphql-server';
import type { CartService } from '../context.js';
import type { Order } from '../orders/order.js';
import { announceOrder, updateOrder, withLockedOrder } from '../orders/store.js';
import type { Refund } from '../refunds/refund.js';
import { insertRefund } from '../refunds/store.js';
import { sendRefund } from '../refunds/sync-refund.js';
import { selectById, selectOfOrder } from '../select-rows.js';
import type { Sql } from '../sql.js';
import { type Payment, type PaymentState, TEST_PROVIDER } from './payment.js';
import { providerOf } from './provider.js';
import { paymentsTable, updatePayment } from './store.js';

/** So that a slow provider does not make a request time out. */
const PATIENCE_MS = 3000;

type Synced = Payment & Pick<PaymentState, 'refusal'>;

/** Brings a payment into step with its provider. With `isOver`, it is expired if it still can be. */
export async function syncPayment(
  service: CartService,
  payment: Payment,
  isOver = false,
): Promise<Synced> {
  const provider = providerOf(service.providers, payment);
  if (payment.reference === null) {
    const state = await provider.start(payment);
    const started = await recordPayment(service, payment, state);
    const mustExpire = isOver && started.status === 'PENDING' && started.reference !== null;
    return mustExpire
      ? syncPayment(service, started, true)
      : { ...started, refusal: started.status === 'FAILED' ? state.refusal : undefined };
  }
  const read = (): Promise<PaymentState> => provider.read(payment);
  const state = isOver && !payment.processing ? provider.expire(payment).catch(read) : read();
  return recordPayment(service, payment, await state);
}

/** Before an order ends or is paid otherwise. It may turn out to be paid already. */
export async function expirePayment(service: CartService, order: Order): Promise<void> {
  const payments = await selectOfOrder<Payment>(service.database.sql, paymentsTable, order);
  const pending = payments.find(({ status }) => status === 'PENDING');
  if (!pending) return;
  await within(PATIENCE_MS, syncPayment(service, pending, true), null).catch(() => {
    // A job tries again, and whatever is paid meanwhile is refunded.
  });
}

/** The commit that records money also pays the order, or else records the money's refund. */
export async function recordPayment(
  service: CartService,
  payment: Payment,
  state: PaymentState,
): Promise<Payment> {
  const { sql } = service.database;
  const orderKey = { shopId: payment.shopId, id: payment.orderId };
  if (state.status !== 'SUCCEEDED') {
    const updated = await updatePayment(sql, payment, state);
    // The shopper is back on the order's page by the time that a debit begins or fails.
    if (updated?.processing && (!payment.processing || updated.status !== 'PENDING')) {
      await announceOrder(sql, orderKey);
    }
    if (updated) return updated;
  } else {
    const refund = await withLockedOrder(sql, orderKey, async (transaction, order) =>
      (await updatePayment(transaction, payment, state))
        ? takeMoney(transaction, order, payment, state)
        : undefined,
    );
    if (refund) await sendRefund(service, refund);
  }
  return (await selectById<Payment>(sql, paymentsTable, payment)) as Payment;
}

async function takeMoney(
  transaction: Sql,
  order: Order,
  { id, provider, amount, request }: Payment,
  { paid }: PaymentState,
): Promise<Refund | undefined> {
  const isExact = paid?.amount === amount && paid.currency === request.currency.code;
  const ownership = { paymentId: id, test: provider === TEST_PROVIDER };
  if (isExact && order.status === 'OPEN') {
    await updateOrder(transaction, order, { ...ownership, status: 'PAID' });
    return undefined;
  }
  const refund = await insertRefund(transaction, order, {
    reason: 'UNWANTED',
    paymentId: id,
    amount: paid?.currency === request.currency.code ? paid.amount : amount,
  });
  // An order that ended unpaid shows this money as refunded.
  if (isExact && order.purchaseTime === null && order.paymentId === null) {
    await updateOrder(transaction, order, ownership);
  }
  return refund;
}
