import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { listenOnLoopback } from '@pannier/testing';
import Stripe from 'stripe';
import { afterEach, beforeEach, expect, onTestFinished, test } from 'vitest';
import { startStripe, type StripeStandIn } from './index.js';

let stripe: StripeStandIn;
let sdk: Stripe;

beforeEach(async () => {
  stripe = await startStripe();
  sdk = connect(stripe.env.PANNIER_STRIPE_SECRET_KEY);
});
afterEach(() => stripe.close());

function connect(key: string): Stripe {
  const { hostname: host, port } = new URL(stripe.url);
  return new Stripe(key, { host, port, protocol: 'http', telemetry: false, maxNetworkRetries: 0 });
}

function line(unit_amount: number, currency = 'usd') {
  return { quantity: 1, price_data: { currency, unit_amount, product_data: { name: 'Toy' } } };
}

function create(parameters: object = {}, options?: Stripe.RequestOptions) {
  return sdk.checkout.sessions.create(
    { mode: 'payment', success_url: `${stripe.url}/done`, line_items: [line(1000)], ...parameters },
    options,
  );
}

test('it refuses what Stripe refuses', async () => {
  const { id } = await create({}, { stripeAccount: 'acct_1' });
  await expect(sdk.checkout.sessions.retrieve(id)).rejects.toMatchObject({ statusCode: 404 });
  await expect(connect('sk_test_x').refunds.list()).rejects.toMatchObject({ statusCode: 401 });

  for (const [parameters, error] of [
    [{ payment_method_types: ['card'] }, { code: 'parameter_unknown' }],
    [{ expires_at: Math.floor(Date.now() / 1000) + 1799 }, { param: 'expires_at' }],
    [{ line_items: Array(101).fill(line(1)) }, { param: 'line_items' }],
    [{ line_items: [line(100), line(-1)] }, { statusCode: 400 }],
    [{ line_items: [line(49)] }, { code: 'amount_too_small' }],
    [{ line_items: [line(1050, 'isk')] }, { param: 'amount' }],
    [{ line_items: [line(5124, 'kwd')] }, { param: 'amount' }],
  ] as const) {
    await expect(create(parameters)).rejects.toMatchObject(error);
  }
});

test('a key replays its first answer, even a 500', async () => {
  const key = { idempotencyKey: 'a' };
  await expect(create({ mode: 'other' }, key)).rejects.toMatchObject({ statusCode: 400 });
  stripe.onReply = async () => {
    await expect(create({}, key)).rejects.toMatchObject({ statusCode: 409 });
    return 'fail-after' as const;
  };
  await expect(create({}, key)).rejects.toMatchObject({ statusCode: 500 });
  stripe.onReply = undefined;

  await expect(create({}, key)).rejects.toMatchObject({ statusCode: 500 });
  await expect(create({ locale: 'de' }, key)).rejects.toMatchObject({
    type: 'StripeIdempotencyError',
  });
  expect(stripe.sessions).toHaveLength(1);
});

test('a session is paid on its page, and refunded up to what is left', async () => {
  const { id, url } = await create();
  const paid = await fetch(url!, { method: 'POST', redirect: 'manual' });
  expect(paid.headers.get('location')).toBe(`${stripe.url}/done`);
  await expect(sdk.checkout.sessions.expire(id)).rejects.toMatchObject({ statusCode: 400 });

  const payment_intent = (await sdk.checkout.sessions.retrieve(id)).payment_intent as string;
  const refund = (amount?: number) => sdk.refunds.create({ payment_intent, amount });
  const first = await refund(400);
  await expect(refund(601)).rejects.toMatchObject({ param: 'amount' });
  await refund();
  await expect(refund(1)).rejects.toMatchObject({ code: 'charge_already_refunded' });
  stripe.failRefund(first.id);
  await refund(1);

  const all = await sdk.refunds.list({ payment_intent, limit: 2 }).autoPagingToArray({ limit: 9 });
  expect(all).toMatchObject([{ amount: 1 }, { amount: 600 }, { amount: 400, status: 'failed' }]);
});

test('a debit fails later, and signed events tell of it', async () => {
  const received: Stripe.Event[] = [];
  const receiver = createServer(async (request, response) => {
    const signature = request.headers['stripe-signature']!;
    const secret = stripe.env.PANNIER_STRIPE_WEBHOOK_SECRET;
    received.push(sdk.webhooks.constructEvent(await text(request), signature, secret));
    response.end();
  });
  onTestFinished(() => receiver.close().closeAllConnections());
  stripe.webhookUrl = `http://127.0.0.1:${await listenOnLoopback(receiver)}`;
  stripe.onEvent = ({ type }) => (type.endsWith('async_payment_failed') ? 'double' : 'drop');

  const options = { stripeAccount: 'acct_1' };
  const { id } = await create({}, options);
  stripe.startDebit(id);
  stripe.settleDebit(id, false);
  await stripe.untilDelivered();

  expect(received).toMatchObject(Array(2).fill({ account: 'acct_1', data: { object: { id } } }));
  expect(
    await sdk.checkout.sessions.retrieve(id, { expand: ['payment_intent'] }, options),
  ).toMatchObject({
    status: 'complete',
    payment_status: 'unpaid',
    payment_intent: { status: 'requires_payment_method' },
  });
  expect(stripe.charges).toEqual([]);
});
