import { eventually } from '@pannier/testing';
import { afterAll, expect, onTestFinished, test } from 'vitest';
import { Merchant, Shopper } from '../carts/testing/index.js';
import { startShop, testToken } from '../harness/index.js';
import { subscribeOver, transports, untilSubscribers } from '../live/fixtures/subscriber.js';
import { openStore } from '../totals/open-store.js';
import { press } from './pay.js';

const shop = await startShop();
afterAll(() => shop.close());
const [guest, merchant] = [new Shopper(shop), await Merchant.of(shop)];
const toy = await merchant.list();

test('a shopper is declined, pays, and a subscriber hears only of that', async () => {
  const { id } = await guest.buy(toy);
  const query = `subscription { orderChanged(orderId: "${id}") { status test } }`;
  const subscriber = subscribeOver(transports[0], shop.url, query);
  onTestFinished(() => subscriber.stop());
  await untilSubscribers(shop.cart, 1);

  const declined = await guest.startPayment(id);
  const page = await (await fetch(shop.url + new URL(declined.url).pathname)).text();
  expect(page).toMatch(/Test payment.*\$10\.00.*>Pay<.*>Decline</s);
  await press(shop, declined, 'decline');
  await press(shop, declined);
  expect(await guest.money(id)).toMatchObject({ status: 'OPEN', payable: true });

  const answer = await press(shop, await guest.startPayment(id));
  expect([answer.status, answer.headers.get('location')]).toEqual([303, `/orders/${id}`]);
  expect(await guest.money(id)).toMatchObject({
    payable: false,
    payments: [
      { status: 'FAILED', url: null },
      { status: 'SUCCEEDED', amount: 10, test: true, url: null },
    ],
  });
  await eventually(() =>
    expect(subscriber.events).toEqual([{ data: { orderChanged: { status: 'PAID', test: true } } }]),
  );
  await expect(guest.startPayment(id)).rejects.toMatchObject({ code: 'INVALID_STATE' });
});

test('an order that was cancelled cannot be paid on the page that is still open', async () => {
  const { id } = await guest.buy(toy);
  const payment = await guest.startPayment(id);
  await guest.cancel(id);
  await press(shop, payment);
  expect(await guest.money(id)).toMatchObject({ payments: [{ status: 'EXPIRED' }], refunds: [] });
});

test("only those who may read a customer's order may pay for it", async () => {
  const owner = new Shopper(shop, await testToken());
  const { id } = await owner.buy(toy);
  const other = new Shopper(shop, await testToken({ sub: 'other' }));
  await expect(guest.startPayment(id)).rejects.toMatchObject({ code: 'UNAUTHENTICATED' });
  await expect(other.startPayment(id)).rejects.toMatchObject({ code: 'FORBIDDEN' });
  await expect(guest.startPayment('none')).rejects.toMatchObject({ code: 'NOT_FOUND' });
  expect((await owner.startPayment(id)).status).toBe('PENDING');
});

test('a total of zero is paid with no provider', async () => {
  const { id } = await guest.buy(await merchant.list({ price: 0 }));
  expect(await guest.startPayment(id)).toMatchObject({ status: 'SUCCEEDED', amount: 0, url: null });
  expect(await guest.money(id)).toMatchObject({ status: 'PAID', test: false });
});

test("another shop's shopper goes back to that shop's host", async () => {
  const { tenant, guest, fill } = await openStore(shop);
  const { id } = await guest.checkout(await fill([5]));
  const answer = await press(shop, await guest.startPayment(id));
  expect(answer.headers.get('location')).toBe(
    `http://${tenant.handle}.localhost:4000/orders/${id}`,
  );
});

test('the gateway passes nothing else on to the cart service', async () => {
  shop.cart.proxy.requests.length = 0;
  for (const url of ['/test-payments/%2e%2e/graphql', '/webhooks/..%2fgraphql']) {
    expect((await shop.gateway.inject({ method: 'POST', url, body: {} })).statusCode).not.toBe(200);
  }
  expect(shop.cart.proxy.requests.filter(({ url }) => !url.startsWith('/graphql'))).toEqual([]);
  expect((await fetch(`${shop.url}/webhooks/stripe`, { method: 'POST' })).status).toBe(404);
});

test('by default it serves no visitor who comes through a proxy', async () => {
  const { url } = await guest.startPayment((await guest.buy(toy)).id);
  const statusWith = async (headers) =>
    (await shop.gateway.inject({ url: new URL(url).pathname, headers })).statusCode;
  expect(await statusWith({ host: 'toys.localhost:4000' })).toBe(200);
  expect(await statusWith({ host: 'shop.example' })).toBe(403);
  expect(await statusWith({ 'x-forwarded-proto': 'https' })).toBe(403);
});

test('by default it is off in a database that did not begin as the demo', async () => {
  const first = await startShop({ env: { PANNIER_DEMO: '0' } });
  const later = await startShop({ database: first.database });
  onTestFinished(() => later.close().then(() => first.close()));
  const owner = await Merchant.of(later);
  expect((await owner.money((await owner.buy(await owner.list())).id)).payable).toBe(false);
});

test.each([
  [{ PANNIER_DEMO: '0' }, false],
  [{ PANNIER_HOST: '0.0.0.0' }, false],
  [{ PANNIER_PUBLIC_URL: 'https://shop.example' }, false],
  [{ PANNIER_TRUSTED_PROXIES: '10.0.0.0/8' }, false],
  [{ PANNIER_TEST_PAYMENTS: '0' }, false],
  [{ PANNIER_TEST_PAYMENTS: '1', PANNIER_DEMO: '0', PANNIER_HOST: '0.0.0.0' }, true],
])('with %j, whether it is on is %s', async (env, isOn) => {
  const replica = await startShop({ env, database: shop.database });
  onTestFinished(() => replica.close());
  const { id } = await guest.buy(toy);
  expect((await new Shopper(replica).money(id)).payable).toBe(isOn);
  const ask = (token) => replica.query('{ paymentProvider }', {}, { token });
  expect(await ask(await testToken({ admin: true }))).toMatchObject({
    data: { paymentProvider: isOn ? 'test' : null },
  });
  expect((await ask(await testToken())).errors[0].extensions.code).toBe('FORBIDDEN');
  if (!isOn) {
    await expect(new Shopper(replica).startPayment(id)).rejects.toThrow('takes no payments');
  }
  await press(replica, await guest.startPayment(id));
  expect((await guest.order(id)).status).toBe(isOn ? 'PAID' : 'OPEN');
});
