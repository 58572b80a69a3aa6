import { setTimeout as sleep } from 'node:timers/promises';
import { DEFAULT_SHOP, refuse } from '@pannier/graphql-server';
import { loadProfile } from '../catalog/load-profile.js';
import { lacksOrigin, orderUrl, type ShopProfile } from '../catalog/shop-profile.js';
import type { Context } from '../context.js';
import { createId } from '../create-id.js';
import { requireOrder } from '../orders/find-order.js';
import { paymentDeadline } from '../orders/lifecycle.js';
import { type Order, orderTotals } from '../orders/order.js';
import { updateOrder, withLockedOrder } from '../orders/store.js';
import { selectOfOrder } from '../select-rows.js';
import type { Sql } from '../sql.js';
import { type Payment, type PaymentRequest, TEST_PROVIDER } from './payment.js';
import { insertPayment, paymentsTable } from './store.js';
import { syncPayment } from './sync-payment.js';

const MAX_PAYMENTS = 50;
const PAUSES_MS = [0, 250, 750, 1500];
/** The last round must still end before the gateway gives up. */
const LAST_START_MS = 4000;

/** It goes round again while another tab's call is under way, and when a payment has ended unpaid. */
export async function startPayment(context: Context, orderId: string): Promise<Payment> {
  const { service, sql, caller } = context;
  const order = await requireOrder(context, orderId);
  const shop = await loadProfile(context);
  const lastStart = performance.now() + LAST_START_MS;
  for (const pause of PAUSES_MS) {
    if (performance.now() + pause > lastStart) break;
    await sleep(pause);
    const stored = await withLockedOrder(sql, order, (transaction, locked) =>
      openPayment(context, transaction, locked, shop),
    );
    if (stored.status === 'SUCCEEDED') return stored;
    const payment = await syncPayment(service, stored).catch((error: unknown) => {
      service.log.warn({ err: error, requestId: caller.requestId }, 'could not start a payment');
      return { ...stored, refusal: undefined };
    });
    if (payment.refusal) {
      service.log.error({ shop: shop.id, reason: payment.refusal }, 'a payment was refused');
      throw refuse('INVALID_STATE', payment.refusal);
    }
    if (payment.status === 'SUCCEEDED') return payment;
    if (payment.status === 'PENDING' && payment.reference !== null) return payment;
  }
  throw refuse('SERVICE_UNAVAILABLE', 'The payment provider cannot be reached. Try again.');
}

/** The name of the provider that takes the shop's new payments: the first that serves it. */
export function chooseProvider({ service }: Context, shop: ShopProfile): string | undefined {
  return service.providers.find((provider) => provider.serves(shop))?.name;
}

export async function isPayable(context: Context, order: Order): Promise<boolean> {
  if (order.status !== 'OPEN') return false;
  // In doubt, the shopper may try.
  const shop = await loadProfile(context).catch(() => undefined);
  if (!shop || orderTotals(order).total === 0) return true;
  return chooseProvider(context, shop) !== undefined;
}

/** Gives the order's pending payment, which it records if there is none. */
async function openPayment(
  context: Context,
  transaction: Sql,
  order: Order,
  shop: ShopProfile,
): Promise<Payment> {
  const { settings, log } = context.service;
  const { shopId, status } = order;
  if (status !== 'OPEN') {
    throw refuse('INVALID_STATE', `This order is ${status}, so it cannot be paid.`, { status });
  }
  const earlier = await selectOfOrder<Payment>(transaction, paymentsTable, order);
  const pending = earlier.find((payment) => payment.status === 'PENDING');
  if (pending) return pending;
  if (+paymentDeadline(order, settings) < Date.now() || earlier.length >= MAX_PAYMENTS) {
    throw refuse('INVALID_STATE', 'This order can no longer be paid. Please order again.');
  }

  const payment = { shopId, id: createId(), orderId: order.id, amount: orderTotals(order).total };
  if (payment.amount === 0) {
    await updateOrder(transaction, order, { status: 'PAID' });
    return insertPayment(transaction, { ...payment, provider: null, status: 'SUCCEEDED' });
  }
  const provider = chooseProvider(context, shop);
  if (!provider) throw refuse('INVALID_STATE', 'This shop takes no payments online.');
  if (provider !== TEST_PROVIDER && lacksOrigin(shop, settings)) {
    const facts = { shop: shopId, origin: shop.origin };
    log.warn(facts, 'shoppers cannot return: set PANNIER_PUBLIC_URL, and give the shop a domain');
  }
  return insertPayment(transaction, { ...payment, provider, request: toRequest(order, shop) });
}

function toRequest(order: Order, shop: ShopProfile): PaymentRequest {
  return {
    currency: shop.currency,
    description: `${shop.name}, order ${order.number}`,
    email: order.email,
    returnUrl: orderUrl(shop, order),
    account: shop.id === DEFAULT_SHOP ? null : shop.stripeAccount,
  };
}
