import assert from 'node:assert/strict';
import type { Charge, Refund, StripeStandIn } from '../../../payments/stripe/index.js';
import type { FullOrder, OrderRefund } from '../read-orders.js';
import type { Scenario } from '../scenario.js';
import { type Shop, toStripeUnits } from '../shops.js';

/** One account's part of Stripe's books. Each entry is taken out by the order that explains it. */
interface Unexplained {
  readonly chargesBySession: Map<string | null, Charge>;
  /** By Pannier's id of each. */
  readonly refunds: Map<string | undefined, Refund>;
}

/** Holds a shop's orders against Stripe's books, in both directions. */
export function checkMoney(shop: Shop, orders: readonly FullOrder[], scenario: Scenario): void {
  const { stripe, ledger } = scenario;
  const unexplained = readAccount(stripe, shop.account);
  for (const order of orders) {
    const purchase = ledger.purchases.get(order.id);
    try {
      checkOrder(shop, order, unexplained, purchase?.mayBeMarkedPaid ?? false);
      for (const url of purchase?.paymentUrls ?? []) {
        assert.notEqual(stripe.session(url).status, 'open', 'It can still be paid.');
      }
    } catch (cause) {
      const problem = (cause as Error).message;
      throw new Error(`${problem} In "${shop.handle}": ${JSON.stringify(order)}`, { cause });
    }
  }
  assert.deepEqual([...unexplained.chargesBySession.values()], [], 'A charge belongs to no order.');
  assert.deepEqual([...unexplained.refunds.values()], [], 'A refund belongs to no order.');
}

function readAccount(stripe: StripeStandIn, account: string | undefined): Unexplained {
  const sessionIds = new Map(stripe.sessions.map(({ id, payment_intent }) => [payment_intent, id]));
  const { chargesBySession, refunds }: Unexplained = {
    chargesBySession: new Map(),
    refunds: new Map(),
  };
  for (const charge of stripe.charges.filter((one) => one.account === account)) {
    chargesBySession.set(sessionIds.get(charge.payment_intent) as string, charge);
  }
  for (const refund of stripe.refunds.filter((one) => one.account === account)) {
    const id = refund.metadata.pannier_refund;
    assert.ok(!refunds.has(id), `The refund ${id} was made twice.`);
    refunds.set(id, refund);
  }
  return { chargesBySession, refunds };
}

function checkOrder(
  shop: Shop,
  order: FullOrder,
  unexplained: Unexplained,
  mayBeMarkedPaid: boolean,
): void {
  const charges = takeCharges(shop, order, unexplained);
  assert.ok(order.status !== 'CLOSED' || charges.size === 0, 'It closed though it was paid.');

  for (const refund of order.refunds.filter(({ reason }) => reason === 'UNWANTED')) {
    const made = takeRefund(shop, refund, unexplained);
    const charge = charges.get(made?.charge ?? '');
    assert.ok(charge && charge.amount_refunded === charge.amount, 'Unwanted money was kept.');
    charges.delete(charge.id);
  }

  const [charge, second] = charges.values();
  assert.ok(!second, 'It was charged twice.');
  if (!charge) {
    const needsNone = order.purchaseTime === null || order.price === 0 || mayBeMarkedPaid;
    assert.ok(needsNone, 'It is paid, and was not charged.');
    return;
  }
  assert.ok(order.purchaseTime, 'It was charged, and is neither paid nor refunded.');
  for (const refund of order.refunds.filter(({ reason }) => reason !== 'UNWANTED')) {
    const made = takeRefund(shop, refund, unexplained);
    assert.ok(!made || made.charge === charge.id, 'A refund is of another charge.');
  }
  const refunded = toStripeUnits(shop, order.refunded);
  assert.equal(charge.amount_refunded, refunded, 'Stripe refunded another sum.');
  assert.ok(order.status !== 'CANCELLED' || refunded === charge.amount, 'Its money was kept.');
}

/** Gives them by their ids. */
function takeCharges(shop: Shop, order: FullOrder, from: Unexplained): Map<string, Charge> {
  const charges = new Map<string, Charge>();
  for (const { status, reference } of order.payments) {
    const charge = from.chargesBySession.get(reference);
    from.chargesBySession.delete(reference);
    assert.equal(status === 'SUCCEEDED', Boolean(charge), 'Stripe disagrees about a payment.');
    if (!charge) continue;
    assert.equal(charge.currency, shop.currency.toLowerCase(), 'It was charged another currency.');
    assert.equal(charge.amount, toStripeUnits(shop, order.price), 'It was charged another sum.');
    charges.set(charge.id, charge);
  }
  return charges;
}

/** Only a refund of nothing, or a failed one of an amount that Stripe refuses, is not in the books. */
function takeRefund(shop: Shop, refund: OrderRefund, from: Unexplained): Refund | undefined {
  const made = from.refunds.get(refund.id);
  from.refunds.delete(refund.id);
  const amount = toStripeUnits(shop, refund.amount);
  if (made) {
    assert.equal(made.amount, amount, 'A refund has another amount at Stripe.');
    assert.equal(made.status.toUpperCase(), refund.status, 'Stripe disagrees about a refund.');
  } else {
    const wasRefused = refund.status === 'FAILED' && amount % shop.stripeUnits.least !== 0;
    assert.ok(amount === 0 || wasRefused, 'A refund never reached Stripe.');
  }
  return made;
}
