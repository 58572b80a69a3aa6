import assert from 'node:assert/strict';
import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { eventually } from '@pannier/testing';
import { Refusal } from '../../carts/testing/index.js';
import type { RefundRequest } from './ledger.js';
import { type FullOrder, readOrder } from './read-orders.js';
import type { Visit } from './scenario.js';
import { SCARCE_CODE, toStripeUnits } from './shops.js';

const PATIENCE = { timeoutMs: 120_000, intervalMs: 400 };
/** Any other error leaves it open whether the call had its effect. */
const FINAL_CODES = ['BAD_USER_INPUT', 'INVALID_STATE'];

/** Once an order is paid, one admin may refund parts of it while another fulfils or cancels it. */
export async function handleOrder(visit: Visit): Promise<void> {
  const order = await watch(visit, 'to be paid or to end', ({ status }) => status !== 'OPEN');
  if (order.status !== 'PAID') return;
  await Promise.all([refundParts(visit, order), finish(visit, order)]);
  if (visit.random.oneIn(4)) await failRefund(visit);
  await repeatFailedRefunds(visit);
}

async function finish(visit: Visit, { id, orderLines, discountCode }: FullOrder): Promise<void> {
  const { purchase, random } = visit;
  const { merchant, scarceVariant } = purchase.shop;
  const isScarce =
    discountCode === SCARCE_CODE || orderLines.some(({ skuId }) => skuId === scarceVariant.skuId);
  const action = isScarce ? 'cancel' : random.pick(['cancel', 'fulfill', 'fulfill', null] as const);
  if (action === null) return;
  await sleep(random.below(500));
  const answer = await insist(visit, () => merchant[action](id));
  if (answer instanceof Refusal) throw answer;
  purchase.statuses.add(answer.status);
}

/** No unit is asked for twice. */
async function refundParts(visit: Visit, { orderLines }: FullOrder): Promise<void> {
  const { purchase, random } = visit;
  const requests: RefundRequest[] = [{ shipping: true }, { amount: purchase.shop.smallAmount }];
  for (const { skuId, quantity } of orderLines) {
    for (const part of [1, quantity - 1].filter(Boolean)) {
      const lines = [{ skuId, quantity: part }];
      requests.push({ lines, restock: !random.oneIn(3), shipping: random.oneIn(6) });
    }
  }
  for (const request of random.shuffle(requests).slice(0, random.below(4))) {
    await sleep(random.below(300));
    await refund(visit, request);
  }
}

/** It repeats its key until the answer is final, and sometimes clicks twice. */
async function refund(visit: Visit, request: RefundRequest): Promise<void> {
  const { shop, order, refundRequests } = visit.purchase;
  const input = { ...request, orderId: order.id, key: randomUUID() };
  const mutation = 'mutation ($input: RefundInput!) { refundOrder(input: $input) { id } }';
  const click = (): Promise<unknown> => insist(visit, () => shop.merchant.ask(mutation, { input }));
  const answers = await Promise.all(visit.random.oneIn(4) ? [click(), click()] : [click()]);
  // INVALID_STATE tells of a refund that is on record, and has failed.
  const isOnRecord = (answer: unknown): boolean =>
    !(answer instanceof Refusal) || answer.code === 'INVALID_STATE';
  if (answers.some(isOnRecord)) refundRequests.push(request);
}

/** The bank sends a refund back. One with lines has succeeded first, so its units are back for sure. */
async function failRefund(visit: Visit): Promise<void> {
  const { stripe, random } = visit;
  const { refunds } = await watch(visit, 'to be read', () => true);
  const [chosen] = random
    .shuffle(refunds)
    .filter(({ reason }) => reason !== 'UNWANTED')
    .filter(({ lines, status }) => lines.length === 0 || status === 'SUCCEEDED');
  const made =
    chosen && stripe.refunds.findLast((one) => one.metadata.pannier_refund === chosen.id);
  if (!made) return;
  stripe.failRefund(made.id);
  await watch(visit, 'to show its failed refund', (order) =>
    order.refunds.some(({ id, status }) => id === chosen.id && status === 'FAILED'),
  );
}

/** As one amount, as far as Stripe can pay that out and a cancellation has not covered it. */
async function repeatFailedRefunds(visit: Visit): Promise<void> {
  const { shop } = visit.purchase;
  const { price, refunded, refunds } = await watch(visit, 'to finish its refunds', (order) =>
    order.refunds.every(({ status }) => status !== 'PENDING'),
  );
  const failed = refunds.reduce((sum, one) => sum + (one.status === 'FAILED' ? one.amount : 0), 0);
  const owed = toStripeUnits(shop, Math.min(failed, price - refunded));
  const amount = (owed - (owed % shop.stripeUnits.least)) / shop.stripeUnits.whole;
  if (amount > 0) await refund(visit, { amount });
}

function watch(
  { purchase }: Visit,
  awaited: string,
  isReady: (order: FullOrder) => boolean,
): Promise<FullOrder> {
  return eventually(async () => {
    const order = await readOrder(purchase.shop.merchant, purchase.order.id);
    purchase.statuses.add(order.status);
    assert.ok(isReady(order), `An order takes too long ${awaited}: ${JSON.stringify(order)}`);
    return order;
  }, PATIENCE);
}

/** Repeats a call until it succeeds or is refused for good. */
function insist<Value>({ ledger }: Visit, call: () => Promise<Value>): Promise<Value | Refusal> {
  return eventually(
    () =>
      call().catch((error: unknown) => {
        const refusal = ledger.noteRefusal(error);
        if (!FINAL_CODES.includes(refusal.code)) throw refusal;
        return refusal;
      }),
    PATIENCE,
  );
}
