import { afterAll, expect, it } from 'vitest';
import { Merchant, Shopper } from '../carts/testing/index.js';
import { countRowsRead, openTenant, startShop, testToken } from '../harness/index.js';
import { press } from '../payments/pay.js';

const shop = await startShop({ env: { PANNIER_DEMO: '0', PANNIER_TEST_PAYMENTS: '1' } });
afterAll(() => shop.close());
const merchant = await Merchant.of(shop);
const shopper = new Shopper(shop);

const sales = (from, to, timeZone?, asker: Shopper = merchant) =>
  asker.ask(
    `query ($from: String!, $to: String!, $timeZone: String) {
      sales(from: $from, to: $to, timeZone: $timeZone) {
        total testTotal orderCount days { date total orderCount }
      }
    }`,
    { from, to, timeZone },
  );

const backdate = (time, ...orders) =>
  shop.database.query(`
    update cart.orders set paid_at = '${time}'
    where paid_at is not null and id in (${orders.map(({ id }) => `'${id}'`).join()})`);

it('counts paid and fulfilled orders, less their refunds, to the cent', async () => {
  const toy = await merchant.list({ price: 0.1 });
  const [open, paid, sent, cancelled, refunded, tried, old] = await Promise.all(
    [100, 1, 2, 200, 10, 7, 30].map((quantity) => shopper.buy([toy, quantity])),
  );
  for (const { id } of [paid, sent, cancelled, refunded, old]) await merchant.markPaid(id);
  await press(shop, await shopper.startPayment(tried.id));
  await merchant.fulfill(sent.id);
  await merchant.cancel(cancelled.id);
  await merchant.refund(refunded.id, { amount: 0.33 });
  await merchant.refund(tried.id, { amount: 0.01 });
  // As 0.1.0 stored it.
  await shop.database.query(`update cart.orders set totals = null where id = '${old.id}'`);
  await backdate('2020-02-28 00:00Z', open, paid, sent, cancelled);
  await backdate('2020-03-01 23:59:59.999999Z', refunded, tried, old);

  expect(await sales('2020-02-28', '2020-03-01')).toEqual({
    total: 4.66,
    testTotal: 0.69,
    orderCount: 5,
    days: [
      { date: '2020-02-28', total: 0.3, orderCount: 2 },
      { date: '2020-02-29', total: 0, orderCount: 0 },
      { date: '2020-03-01', total: 4.36, orderCount: 3 },
    ],
  });
  expect(await sales('2020-03-02', '2020-03-02', null)).toMatchObject({ total: 0 });
});

it("gives a shop's own sales, in its own currency", async () => {
  const north = await openTenant(shop, 'north', { currency: 'KWD' });
  const owner = new Merchant(north, north.admin);
  const order = await owner.buy(await owner.list({ price: 1.005 }));
  await owner.markPaid(order.id);
  await backdate('2020-02-28 12:00Z', order);
  expect(await sales('2020-01-01', '2020-12-31', 'UTC', owner)).toMatchObject({ total: 1.005 });
});

it.each([
  ['Asia/Calcutta', '2021-06-01', '2021-05-31 18:30Z', '2021-06-01 18:30Z'],
  ['Pacific/Kiritimati', '2021-07-01', '2021-06-30 10:00Z', '2021-07-01 10:00Z'],
  ['America/New_York', '2021-11-07', '2021-11-07 04:00Z', '2021-11-08 05:00Z'],
  // The first has no midnight, and the second has two.
  ['America/Santiago', '2021-09-05', '2021-09-05 04:00Z', '2021-09-06 03:00Z'],
  ['America/Havana', '2022-11-06', '2022-11-06 04:00Z', '2022-11-07 05:00Z'],
])('knows when a day begins and ends in %s', async (zone, date, start, end) => {
  const order = await shopper.buy(await merchant.list());
  await merchant.markPaid(order.id);
  const counts = [];
  for (const time of [start, end].flatMap((text) => [Date.parse(text) - 1, Date.parse(text)])) {
    await backdate(new Date(time).toISOString(), order);
    counts.push((await sales(date, date, zone)).orderCount);
  }
  expect(counts).toEqual([0, 1, 1, 0]);
});

it.each([
  ['2021-02-29', '2021-03-01', 'UTC', '"from" is not a date such as 2030-01-31.'],
  ['2021-01-01', '1/2/2021', 'UTC', '"to" is not a date such as 2030-01-31.'],
  ['2021-01-02', '2021-01-01', 'UTC', '"to" is before "from".'],
  ['2020-01-01', '2021-01-01', 'UTC', '"to" makes 367 days, but the most is 366.'],
  ['2021-01-01', '2021-01-01', 'Paris', '"timeZone" is not a time zone such as Europe/Paris.'],
])('refuses %s to %s in %s', async (from, to, zone, message) => {
  await expect(sales(from, to, zone)).rejects.toMatchObject({ code: 'BAD_USER_INPUT', message });
});

it.each(['0000-01-01', '9999-12-31'])('has no sales on %s', async (date) => {
  expect((await sales(date, date)).days).toEqual([{ date, total: 0, orderCount: 0 }]);
});

it('is for admins', async () => {
  const ask = (asker) => sales('2021-01-01', '2021-01-01', 'UTC', asker);
  await expect(ask(shopper)).rejects.toMatchObject({ code: 'UNAUTHENTICATED' });
  await expect(ask(new Shopper(shop, await testToken()))).rejects.toMatchObject({
    code: 'FORBIDDEN',
  });
});

it('reads only the orders that it gives, among many', async () => {
  await shop.database.query(`
    set session_replication_role = replica;
    insert into cart.orders (
      id, cart_id, number, status, fulfilment_reported, user_name, address, lines, totals, paid_at
    )
    select n, n, 5000 + n, 'FULFILLED', true, 'Ada', 'Here', '[]', '{"total": 1}',
      timestamptz '2010-01-01 00:00Z' + n * interval '1 hour'
    from generate_series(1, 20000) n;
    analyze cart.orders`);
  await Promise.all([shop.product.stop(), shop.cart.stop()]);
  const before = await countRowsRead(shop.database);
  await Promise.all([shop.product.restart(), shop.cart.restart()]);
  // PostgreSQL turns to another plan for a prepared statement after five runs.
  for (let run = 0; run < 7; run++) {
    expect(await sales('2011-01-01', '2011-01-02')).toMatchObject({ total: 0.48 });
    await merchant.ask('{ orders(status: PAID) { nodes { id } } }');
    await merchant.ask('{ orders(search: "#6000") { nodes { id } } }');
  }
  await Promise.all([shop.product.stop(), shop.cart.stop()]);
  expect((await countRowsRead(shop.database)) - before).toBeLessThan(1000);
});
