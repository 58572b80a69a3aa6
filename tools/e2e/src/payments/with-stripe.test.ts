import { eventually } from '@pannier/testing';
import { afterAll, afterEach, describe, expect, onTestFinished, test } from 'vitest';
import { Merchant, Shopper, times } from '../carts/testing/index.js';
import { operatorToken, startShop } from '../harness/index.js';
import { subscribeOver, untilSubscribers } from '../live/fixtures/subscriber.js';
import { openStore } from '../totals/open-store.js';
import { startStripe } from './stripe/index.js';

const stripe = await startStripe();
const env = {
  ...stripe.env,
  PANNIER_STRIPE_WEBHOOK_SECRET: `whsec_old,${stripe.env.PANNIER_STRIPE_WEBHOOK_SECRET}`,
  PANNIER_PUBLIC_URL: 'https://shop.example',
};
const shop = await startShop({ env });
const replica = await startShop({ env, database: shop.database });
stripe.webhookUrl = `${shop.url}/webhooks/stripe`;
afterAll(async () => {
  for (const server of [replica, shop, stripe]) await server.close();
});
afterEach(() => {
  Object.assign(stripe, { onRequest: undefined, onReply: undefined, onEvent: undefined });
  stripe.newRefundStatus = 'succeeded';
});

const [guest, merchant] = [new Shopper(shop), await Merchant.of(shop)];
const toy = await merchant.list();

const until = (id, expected, shopper = merchant) =>
  eventually(async () => expect(await shopper.money(id)).toMatchObject(expected));
const refundsOf = (session) =>
  stripe.refunds.filter((refund) => refund.payment_intent === session.payment_intent);
const dropEvents = () => (stripe.onEvent = () => 'drop');

/** The next requests that match get these verdicts. */
function disturb(pattern, ...verdicts) {
  stripe.onRequest = ({ call }) => (pattern.test(call) ? verdicts.shift() : 'pass');
}

async function begin(line = toy) {
  const { id } = await guest.buy(line);
  return { id, session: stripe.session((await guest.startPayment(id)).url) };
}

async function buy(line = toy) {
  const { id, session } = await begin(line);
  stripe.pay(session);
  await until(id, { status: 'PAID' });
  return { id, session };
}

/** As if this many minutes had passed. */
const age = (id, minutes) =>
  shop.database.query(
    `with aged as (update cart.orders set created_at = created_at - $2::interval where id = $1)
     update cart.payments set due_at = now() where order_id = $1`,
    [id, `${minutes} minutes`],
  );

async function openConnected(currency, change = {}) {
  const store = await openStore(shop, { currency });
  await store.tenant.data(
    'mutation ($input: UpdateShopInput!) { updateShop(input: $input) { id } }',
    { input: { stripeAccount: `acct_${currency}`, ...change } },
    { token: await operatorToken() },
  );
  return store;
}

describe('a payment', () => {
  test('is one session for all tabs and replicas, and its event pays the order', async () => {
    const { id } = await guest.buy([toy, 3]);
    const before = stripe.sessions.length;
    stripe.onReply = () => new Promise((resolve) => setTimeout(resolve, 300));
    const tabs = await Promise.all(
      times(6, (index) => new Shopper(index % 2 ? shop : replica).startPayment(id)),
    );
    expect(new Set(tabs.map(({ url }) => url)).size).toBe(1);
    const back = `https://shop.example/orders/${id}`;
    expect(stripe.sessions.slice(before)).toMatchObject([
      { amount_total: 3000, currency: 'usd', success_url: back, cancel_url: back },
    ]);

    stripe.onEvent = () => 'double';
    stripe.pay(tabs[0].url);
    await stripe.untilDelivered();
    expect(await guest.money(id)).toMatchObject({
      status: 'PAID',
      payments: [{ status: 'SUCCEEDED', amount: 30, provider: 'stripe', test: false }],
      refunds: [],
    });
  });

  test('is found by polling when no event comes', async () => {
    dropEvents();
    expect((await buy()).session.payment_status).toBe('paid');
  });

  test.each([
    ['drop-reply', 'drop-reply'],
    ['fail-before'],
    ['fail-after'],
    ['rate-limit', 'unavailable'],
  ])('starts after %s', async (...verdicts) => {
    disturb(/session/i, ...verdicts);
    const { id } = await buy();
    expect((await guest.money(id)).payments.at(-1).status).toBe('SUCCEEDED');
  });

  test('counts when its event comes and the answer that made it never does', async () => {
    const { id } = await guest.buy(toy);
    stripe.onRequest = ({ idempotencyKey }) => (idempotencyKey ? 'drop-reply' : 'pass');
    await expect(guest.startPayment(id)).rejects.toMatchObject({ code: 'SERVICE_UNAVAILABLE' });
    stripe.pay(stripe.sessions.at(-1));
    await stripe.untilDelivered();
    expect((await guest.order(id)).status).toBe('PAID');
  });

  test('that has started outlasts a slower call that fails', async () => {
    const { id } = await guest.buy(toy);
    let release;
    const held = new Promise((resolve) => (release = resolve));
    stripe.onRequest = (request) => {
      stripe.onRequest = undefined;
      request.idempotencyKey = 'another';
      return held;
    };
    const slow = guest.startPayment(id);
    await eventually(() => expect(stripe.onRequest).toBeUndefined());
    const { url } = await new Shopper(replica).startPayment(id);
    release('fail-before');
    expect(await slow).toMatchObject({ status: 'PENDING', url });
  });

  test('is replaced once its session has run out', async () => {
    const { id, session } = await begin();
    dropEvents();
    stripe.expire(session);
    expect((await guest.startPayment(id)).url).not.toBe(session.url);
    await until(id, { payments: [{ status: 'EXPIRED' }, { status: 'PENDING' }] });
  });

  test('below the least charge is refused with that reason', async () => {
    const { id } = await guest.buy(await merchant.list({ price: 0.49 }));
    await expect(guest.startPayment(id)).rejects.toThrow('below the least amount');
  });

  test.each([{ amount_total: 999 }, { currency: 'eur' }])(
    'with %j pays no order',
    async (wrong) => {
      const { id, session } = await begin();
      stripe.pay(Object.assign(session, wrong));
      await until(id, { status: 'OPEN', refunds: [{ reason: 'UNWANTED', status: 'SUCCEEDED' }] });
    },
  );

  test.each([
    ['JPY', 1200, 1200, 400],
    ['KWD', 12.36, 12_360, 4120],
    ['ISK', 1200, 120_000, 40_000],
    ['UGX', 3000, 300_000, 100_000],
    ['MGA', 3000, 3000, 1000],
  ])("of %s %d goes to the shop's account, in Stripe's units", async (code, price, sent, back) => {
    const { guest, merchant, fill } = await openConnected(code, { domains: [`${code}.example`] });
    const { id } = await guest.checkout(await fill([price]));
    const session = stripe.session((await guest.startPayment(id)).url);
    expect(session).toMatchObject({
      account: `acct_${code}`,
      amount_total: sent,
      success_url: `https://${code.toLowerCase()}.example/orders/${id}`,
    });
    stripe.pay(session);
    await until(id, { status: 'PAID' }, guest);
    await merchant.refund(id, { amount: price / 3 });
    expect(refundsOf(session)).toMatchObject([{ amount: back }]);
  });

  test('is never rounded, and never goes to the account of another shop', async () => {
    const inexact = await openConnected('MGA');
    const unconnected = await openStore(shop);
    const before = stripe.sessions.length;
    for (const { guest, fill } of [inexact, unconnected]) {
      const { id } = await guest.checkout(await fill([3000.4]));
      await expect(guest.startPayment(id)).rejects.toMatchObject({ code: 'INVALID_STATE' });
    }
    expect(stripe.sessions).toHaveLength(before);
  });
});

test("a forged, stale or other account's event changes nothing", async () => {
  const { id, session } = await begin();
  await shop.database.query(`update cart.payments set due_at = now() + interval '1 hour'`);
  const claim = { ...session, status: 'complete', payment_status: 'paid' };
  const event = { object: 'event', type: 'checkout.session.completed', data: { object: claim } };
  expect(await stripe.send(event)).toBe(200);

  dropEvents();
  stripe.pay(session);
  expect(await stripe.send(event, { secret: 'whsec_guess' })).toBe(400);
  expect(await stripe.send(event, { timestamp: Math.floor(Date.now() / 1000) - 310 })).toBe(400);
  expect((await fetch(stripe.webhookUrl, { method: 'POST', body: '{}' })).status).toBe(400);
  expect(await stripe.send({ ...event, account: 'acct_other' })).toBe(200);
  expect(await stripe.send({ ...event, data: { object: { object: 'customer' } } })).toBe(200);
  expect((await guest.order(id)).status).toBe('OPEN');

  expect(await stripe.send(event, { secret: 'whsec_old' })).toBe(200);
  expect((await guest.order(id)).status).toBe('PAID');
});

describe('the end of an order', () => {
  test.each([
    ['CLOSED', (id) => age(id, 31)],
    ['CANCELLED', (id) => guest.cancel(id)],
    ['PAID', (id) => merchant.markPaid(id)],
  ])('as %s comes after that of its session', async (status, end) => {
    const { id, session } = await begin();
    await end(id);
    await until(id, { status });
    expect(stripe.pay(session)).toBe(false);
  });

  test('does not come if it was paid in the last second', async () => {
    const [late, regretted] = [await begin(), await begin()];
    dropEvents();
    stripe.onRequest = ({ call, id }) => void (/expire/i.test(call) && stripe.pay(id));
    await age(late.id, 31);
    await expect(guest.cancel(regretted.id)).rejects.toThrow('a paid order');
    for (const { id } of [late, regretted]) await until(id, { status: 'PAID', refunds: [] });
  });

  test.each([
    ['CLOSED', (id) => age(id, 91), 10],
    ['CANCELLED', (id) => guest.cancel(id), 10],
    ['PAID', (id) => merchant.markPaid(id), 0],
  ])('as %s while Stripe is away refunds what still comes', async (status, end, refunded) => {
    const { id, session } = await begin();
    stripe.onRequest = () => 'unavailable';
    await end(id);
    await until(id, { status });
    stripe.pay(session);
    stripe.onRequest = undefined;
    await until(id, { status, refunded, refunds: [{ reason: 'UNWANTED', status: 'SUCCEEDED' }] });
    expect(refundsOf(session)).toMatchObject([{ amount: 1000 }]);
  });

  test('comes after 60 days, even for a debit', async () => {
    const { id, session } = await begin();
    stripe.startDebit(session);
    await stripe.untilDelivered();
    await shop.database.query(
      `update cart.payments set create_time = 'epoch' where order_id = $1`,
      [id],
    );
    await age(id, 31);
    await until(id, { status: 'CLOSED', payments: [{ status: 'EXPIRED' }] });
    stripe.settleDebit(session, true);
    await until(id, { refunded: 10 });
  });

  test('waits for a bank debit', async () => {
    const [good, bad, unpaid] = [await begin(), await begin(), await guest.buy(toy)];
    const query = `subscription { orderChanged(orderId: "${bad.id}") { status } }`;
    const subscriber = subscribeOver('WebSocket', shop.url, query);
    onTestFinished(() => subscriber.stop());
    await untilSubscribers(shop.cart, 1);
    for (const { session } of [good, bad]) stripe.startDebit(session);
    await stripe.untilDelivered();
    for (const { id } of [good, bad, unpaid]) await age(id, 5000);
    await until(unpaid.id, { status: 'CLOSED' });
    expect(await guest.startPayment(good.id)).toMatchObject({ processing: true, url: null });

    stripe.settleDebit(good.session, true);
    stripe.settleDebit(bad.session, false);
    await until(good.id, { status: 'PAID' });
    await until(bad.id, { status: 'CLOSED', payments: [{ status: 'FAILED' }] });
    await eventually(() => expect(subscriber.events.length).toBeGreaterThanOrEqual(3));
  });
});

describe('a refund', () => {
  test('is made once, however its first call fails', async () => {
    const verdicts = ['drop-reply', 'fail-before', 'fail-after', 'unavailable'];
    const orders = await Promise.all(verdicts.map(() => buy()));
    for (const [index, { id }] of orders.entries()) {
      const isOwn = ({ parameters }) =>
        parameters.payment_intent === orders[index].session.payment_intent;
      stripe.onRequest = (request) => (isOwn(request) ? verdicts[index] : 'pass');
      expect(await merchant.refund(id, { key: 'k', amount: 4 })).toMatchObject({ refunded: 4 });
    }
    stripe.onRequest = undefined;
    for (const { id, session } of orders) {
      await merchant.refund(id, { key: 'k', amount: 4 });
      await until(id, { refunded: 4, refunds: [{ status: 'SUCCEEDED' }] });
      expect(refundsOf(session)).toMatchObject([{ amount: 400 }]);
    }
  });

  test('of real money waits an hour after a 500, in case Stripe still makes it', async () => {
    const live = await startStripe('live');
    const liveShop = await startShop({ env: live.env });
    onTestFinished(() => liveShop.close().then(() => live.close()));
    const owner = await Merchant.of(liveShop);
    const { id } = await owner.buy(await owner.list());
    live.pay((await owner.startPayment(id)).url);
    await owner.startPayment(id);

    live.onRequest = () => 'fail-before';
    const repeat = () => owner.refund(id, { key: 'k', amount: 4 });
    await repeat();
    live.onRequest = undefined;
    expect(await repeat()).toMatchObject({ refunds: [{ status: 'PENDING' }] });
    expect(live.refunds).toEqual([]);
    await liveShop.database.query(
      `update cart.refunds set create_time = now() - interval '1 hour'`,
    );
    await repeat();
    expect(live.refunds).toMatchObject([{ amount: 400 }]);
  });

  test('of what is left follows a cancel', async () => {
    const { id, session } = await buy();
    await merchant.refund(id, { amount: 3 });
    await Promise.all(times(3, () => merchant.cancel(id)));
    await until(id, { refunded: 10, refunds: [{}, { reason: 'CANCELLED', status: 'SUCCEEDED' }] });
    expect(refundsOf(session)).toMatchObject([{ amount: 300 }, { amount: 700 }]);
  });

  test.each(['pass', 'drop'])(
    'that fails later can be made again (events: %s)',
    async (verdict) => {
      const variant = await merchant.list({ stock: 5 });
      const { id, session } = await buy([variant, 2]);
      stripe.onEvent = () => verdict;
      const input = { lines: [{ skuId: variant.skuId, quantity: 1 }], restock: true };
      await merchant.refund(id, { ...input, key: 'k' });
      stripe.failRefund(refundsOf(session)[0].id);
      await until(id, {
        refunded: 0,
        refunds: [{ status: 'FAILED', failure: expect.any(String) }],
      });
      expect((await guest.money(id)).refunds[0].failure).toBeNull();

      await expect(merchant.refund(id, { ...input, key: 'k' })).rejects.toThrow('a new key');
      expect((await merchant.refund(id, input)).refunded).toBe(10);
      expect(await merchant.unitsOf(variant)).toEqual({ stock: 4, held: 1 });
    },
  );

  test('that Stripe refuses is an error, and restocks nothing', async () => {
    const { guest, merchant } = await openConnected('KWD');
    const variant = await merchant.list({ price: 1.005, stock: 2 });
    const { id } = await guest.buy([variant, 2]);
    stripe.pay((await guest.startPayment(id)).url);
    await until(id, { status: 'PAID' }, guest);
    const refund = (quantity) =>
      merchant.refund(id, { lines: [{ skuId: variant.skuId, quantity }], restock: true });

    await expect(refund(1)).rejects.toMatchObject({ code: 'INVALID_STATE' });
    expect(await merchant.stockOf(variant)).toBe(0);
    expect((await refund(2)).refunded).toBe(2.01);
    expect(await merchant.stockOf(variant)).toBe(2);
  });
});
