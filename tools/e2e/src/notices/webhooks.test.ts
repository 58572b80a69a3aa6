import dns from 'node:dns';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { eventually, listenOnLoopback } from '@pannier/testing';
import { Webhook } from 'standardwebhooks';
import { afterAll, expect, onTestFinished, test, vi } from 'vitest';
import { times } from '../carts/testing/index.js';
import { startShop } from '../harness/index.js';
import { press } from '../payments/pay.js';
import { BERLIN, openStore } from '../totals/open-store.js';

const shop = await startShop({ env: { PANNIER_PRIVATE_WEBHOOKS: '1' } });
afterAll(() => shop.close());

const ALL = ['placed', 'paid', 'fulfilled', 'cancelled', 'closed', 'refunded'].map(
  (name) => `order.${name}`,
);
const save = (merchant, input) =>
  merchant.ask(
    'mutation ($input: WebhookInput!) { saveWebhook(input: $input) { id url secret } }',
    {
      input,
    },
  );

/** A receiver that checks each signature with the standard's own library. */
async function listen(merchant, { events = ALL, answer = () => 204, host = '127.0.0.1' } = {}) {
  const got = [];
  const server = createServer(async (request, response) => {
    const message = new Webhook(secret).verify(await text(request), request.headers);
    got.push({ ...message, id: request.headers['webhook-id'] });
    response.writeHead(await answer(got.length), { location: '/elsewhere' }).end();
  });
  onTestFinished(() => void server.close().closeAllConnections());
  const url = `http://${host}:${await listenOnLoopback(server)}/hook`;
  const { id, secret } = await save(merchant, { url, events });
  const deliveries = async () =>
    (
      await merchant.ask(`{ webhookDeliveries(webhookId: "${id}") {
        nodes { id event status attempts responseStatus failure nextAttemptTime }
      } }`)
    ).nodes;
  const until = (expected) =>
    eventually(async () => expect(await deliveries()).toMatchObject(expected));
  return { id, url, got, server, deliveries, until };
}

test('each change arrives signed, with the order as that change left it', async () => {
  const { tenant, merchant, guest, fill } = await openStore(shop, { currency: 'KWD' });
  const stranger = await listen((await openStore(shop)).merchant);
  const [all, some] = [await listen(merchant), await listen(merchant, { events: ['order.paid'] })];
  const cartId = await fill([1.25, 2]);
  await guest.setDetails(cartId, { email: 'ada@example.com', shippingAddress: BERLIN });
  const { id } = await guest.checkout(cartId);
  await press(shop, await guest.startPayment(id));
  await merchant.fulfill(id, { number: '7' });
  await merchant.refund(id, { amount: 0.5 });
  await guest.cancel((await guest.checkout(await fill([1]))).id);
  const unpaid = await guest.checkout(await fill([1]));
  await shop.database.query(`update cart.orders set created_at = 'epoch' where id = $1`, [
    unpaid.id,
  ]);

  await all.until(times(8, () => ({ status: 'DELIVERED', attempts: 1, nextAttemptTime: null })));
  const of = (number) => all.got.filter(({ data }) => data.number === number);
  const order = { id, shop: tenant.handle, currency: 'KWD', price: 2.5, shippingAddress: BERLIN };
  expect(of(1001)).toMatchObject([
    { type: 'order.placed', data: { ...order, status: 'OPEN', orderLines: [{ price: 1.25 }] } },
    { type: 'order.paid', data: { status: 'PAID', test: true, tracking: null } },
    { type: 'order.fulfilled', data: { tracking: { number: '7' }, refunded: 0 } },
    { type: 'order.refunded', data: { refunded: 0.5, refund: { amount: 0.5 } } },
  ]);
  expect([of(1002)[1].type, of(1003)[1].type]).toEqual(['order.cancelled', 'order.closed']);
  await some.until([{ event: 'order.paid', status: 'DELIVERED' }]);
  expect(stranger.got).toEqual([]);
});

test('an order that a code makes free is placed and paid', async () => {
  const { merchant, guest, fill } = await openStore(shop, {
    Discount: [{ code: 'A', percent: 100 }],
  });
  const { until } = await listen(merchant);
  const cartId = await fill([1]);
  await guest.setDetails(cartId, { discountCode: 'A' });
  await guest.checkout(cartId);
  await until([{ event: 'order.paid' }, { event: 'order.placed' }]);
});

test('a failure or a redirect is tried again for three days, and then on request', async () => {
  const { merchant, guest, fill } = await openStore(shop);
  const { id, got, until, deliveries } = await listen(merchant, {
    answer: (count) => [500, 307, 500][count - 1] ?? 200,
  });
  const hurry = (change = '') =>
    shop.database.query(`update cart.notices set due_at = now() ${change} where receiver = $1`, [
      id,
    ]);
  const wait = async () => Date.parse((await deliveries())[0].nextAttemptTime);
  await guest.checkout(await fill([1]));
  await until([{ status: 'PENDING', responseStatus: 500 }]);
  const first = await wait();
  await hurry();
  await until([{ status: 'PENDING', responseStatus: 307, failure: 'It answered 307.' }]);
  expect((await wait()) - first).toBeGreaterThanOrEqual(2000);
  await hurry(`, queued_at = now() - interval '73 hours'`);
  await until([{ status: 'FAILED', attempts: 3 }]);

  const resend = `mutation { resendWebhookDelivery(id: "${got[0].id}") { status } }`;
  await expect(guest.ask(resend)).rejects.toMatchObject({ code: 'UNAUTHENTICATED' });
  await merchant.ask(resend);
  await until([{ status: 'DELIVERED', failure: null }]);
  expect(got).toEqual(times(4, () => got[0]));
});

test('a receiver that never answers holds up no other', async () => {
  const { merchant, guest } = await openStore(shop);
  const silent = await listen(merchant, { answer: () => new Promise(() => {}) });
  const toy = await merchant.list();
  await Promise.all(times(15, () => guest.buy(toy)));
  await eventually(() => expect(silent.got).not.toEqual([]));

  const quick = await listen(merchant);
  await guest.buy(toy);
  await quick.until([{ status: 'DELIVERED' }]);
  expect((await silent.deliveries()).filter(({ failure }) => failure)).toEqual([]);
  await merchant.ask(`mutation { deleteWebhook(id: "${silent.id}") }`);
  await expect(silent.deliveries()).rejects.toMatchObject({ code: 'NOT_FOUND' });
});

test('the secret is shown once and outlasts a change, and bad input is refused', async () => {
  const { merchant, guest, fill } = await openStore(shop);
  const { id, url, until } = await listen(merchant, { events: ['order.closed'] });
  expect((await save(merchant, { id, url, events: ALL })).secret).toBeNull();
  expect(await merchant.ask('{ webhooks { url secret } }')).toEqual([{ url, secret: null }]);
  await guest.checkout(await fill([1]));
  await until([{ status: 'DELIVERED' }]);

  await expect(save(guest, { url, events: ALL })).rejects.toMatchObject({
    code: 'UNAUTHENTICATED',
  });
  await expect(guest.ask('{ webhooks { id } }')).rejects.toMatchObject({ code: 'UNAUTHENTICATED' });
  for (const [input, field] of [
    [{ url: 'ftp://127.0.0.1' }, 'input.url'],
    [{ url: 'http://ada:secret@127.0.0.1' }, 'input.url'],
    [{ events: [] }, 'input.events'],
    [{ events: ['order.lost'] }, 'input.events[0]'],
  ]) {
    await expect(save(merchant, { url, events: ALL, ...input })).rejects.toMatchObject({ field });
  }
});

test('by default, nothing connects to an address that is not public', async () => {
  const guarded = await startShop();
  const { lookup } = dns;
  const stub = vi
    .spyOn(dns, 'lookup')
    .mockImplementation((host, ...rest) =>
      lookup(host === 'hook.test' ? '127.0.0.1' : host, ...rest),
    );
  onTestFinished(async () => {
    await guarded.close();
    stub.mockRestore();
  });
  const { merchant, guest, fill } = await openStore(guarded);
  const connect = vi.fn();
  const receivers = [];
  for (const host of ['hook.test', '127.0.0.1', '2130706433', '[::ffff:127.0.0.1]']) {
    receivers.push(await listen(merchant, { host }));
    receivers.at(-1).server.on('connection', connect);
  }
  await guest.checkout(await fill([1]));
  for (const { until } of receivers) await until([{ failure: 'Its address is not public.' }]);
  expect(connect).not.toHaveBeenCalled();
});
